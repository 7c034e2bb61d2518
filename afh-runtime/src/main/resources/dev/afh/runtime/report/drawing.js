'use strict';
// What all charts share. Text is measured and placed here, as ECharts would clip or overprint it.

const report = JSON.parse(document.getElementById('data').textContent);
const CHANNELS = 37;
const FONT = 'Helvetica, Arial, sans-serif';
const LINE = 15;

// Each hue has one meaning. Policies are told apart by their names, never by a colour.
const COLOUR = {
  best: '#00785a',
  loss: '#e8821e',
  lostPacket: '#4d1f00',
  excluded: '#a9cbe8',
  drop: '#6a1b9a',
  policy: '#7d848c',
  ink: '#1b1b1b',
  faint: '#555555',
  hatch: '#a0a0a0',
  rule: '#e3e3e3',
  paper: '#ffffff',
};
const LOSS_SHADES = ['#fff3e0', '#fdb863', COLOUR.loss, '#b84a00'];
const EXCLUSION_SHADES = ['#e4eff8', COLOUR.excluded, '#4a90c4', '#0b4a80'];

/** The square root spreads out small losses, which matter to a link. */
const lossShade = (share) => echarts.color.lerp(Math.sqrt(share), LOSS_SHADES);
const avoidedShade = (share) => echarts.color.lerp(Math.sqrt(share), EXCLUSION_SHADES.slice(1));

const ruler = document.createElement('canvas').getContext('2d');

function textWidth(content, { fontSize = 12, fontWeight = 'normal' } = {}) {
  ruler.font = `${fontWeight} ${fontSize}px ${FONT}`;
  return Math.ceil(ruler.measureText(content).width);
}

/** Breaks text into lines: between words, and inside one that is too long by itself. */
function wrap(content, width, style) {
  const fits = (line) => textWidth(line.trimEnd(), style) <= width;
  const pieces = content.split(/(?<=[ ,])/).flatMap((word) => (fits(word) ? [word] : [...word]));
  const lines = [''];
  for (const piece of pieces) {
    if (fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim());
}

/** One line of text, centred on y. */
function text(content, x, y, style) {
  return { type: 'text', x, y, z: 9, silent: true, style: { text: content, fill: COLOUR.ink, fontFamily: FONT, fontSize: 12, verticalAlign: 'middle', ...style } };
}

/** Wrapped text from `top` down. */
function paragraph(content, x, top, width, style = {}) {
  const pitch = (style.fontSize ?? 12) + 3;
  const elements = wrap(content, width, style).map((line, index) => text(line, x, top + (index + 0.5) * pitch, style));
  return { elements, bottom: top + elements.length * pitch };
}

function rectangle(x, y, width, height, style) {
  return { type: 'rect', silent: true, shape: { x, y, width, height }, style };
}

function segment(x1, y1, x2, y2, style) {
  return { type: 'line', silent: true, shape: { x1, y1, x2, y2 }, style };
}

/** The ends of the diagonals that hatch a box. They line up from one box to the next. */
function diagonals(left, top, right, bottom) {
  const pitch = 7;
  const lines = [];
  for (let sum = Math.ceil((left + top) / pitch) * pitch; sum < right + bottom; sum += pitch) {
    const [from, to] = [Math.max(left, sum - bottom), Math.min(right, sum - top)];
    lines.push([from, sum - from, to, sum - to]);
  }
  return lines;
}

const hatching = (x, y, width, height) => diagonals(x, y, x + width, y + height).map((ends) => segment(...ends, { stroke: COLOUR.hatch }));

/** The signs of a key. Each draws itself from x on, centred on y. */
const SIGN = {
  fill: (fill) => ({ width: 14, draw: (x, y) => [rectangle(x, y - 5, 14, 10, { fill })] }),
  dot: (r, style) => ({ width: 10, draw: (x, y) => [{ type: 'circle', silent: true, shape: { cx: x + 5, cy: y, r }, style }] }),
  dashes: (stroke) => ({ width: 20, draw: (x, y) => [segment(x, y, x + 20, y, { stroke, lineDash: [4, 3] })] }),
  hatch: { width: 16, draw: (x, y) => hatching(x, y - 5, 16, 10) },
  drop: { width: 10, draw: (x, y) => [{ type: 'polygon', silent: true, shape: { points: [[x, y - 4], [x + 10, y - 4], [x + 5, y + 5]] }, style: { fill: COLOUR.drop } }] },
};

/** The head of a chart: its title, its source, and a key of [sign, meaning]. A saved chart has all. */
function heading(title, source, width, key = []) {
  const name = paragraph(title, 0, 2, width, { fontSize: 15, fontWeight: 'bold' });
  const origin = paragraph(`${source.name}, ${source.kind}`, 0, name.bottom + 2, width, { fill: COLOUR.faint });
  const elements = [...name.elements, ...origin.elements];
  let [x, y] = [0, origin.bottom + 14];
  for (const [sign, meaning] of key) {
    const size = sign.width + 5 + textWidth(meaning);
    if (x > 0 && x + size > width) [x, y] = [0, y + LINE + 3];
    elements.push(...sign.draw(x, y), text(meaning, x + sign.width + 5, y));
    x += size + 12;
  }
  return { elements, bottom: key.length ? y + 18 : origin.bottom + 12 };
}

/** A tooltip made of text nodes, so that no label is ever taken for HTML. */
function tooltip(linesOf) {
  return {
    confine: true,
    extraCssText: 'white-space: normal; max-width: 280px',
    formatter: (item) => {
      const box = document.createElement('div');
      linesOf(item).forEach((line) => box.appendChild(document.createElement('div')).append(line));
      return box;
    },
  };
}

function axis(name, more) {
  return {
    type: 'value',
    name,
    nameLocation: 'middle',
    nameGap: 26,
    nameTextStyle: { color: COLOUR.faint },
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: COLOUR.rule } },
    ...more,
    axisLabel: { color: COLOUR.faint, fontFamily: FONT, hideOverlap: true, ...more?.axisLabel },
  };
}

/** The data channels, along so many pixels. */
function channelAxis(pixels, more) {
  return axis('Data channel', { type: 'category', data: [...Array(CHANNELS).keys()], splitLine: { show: false }, axisLabel: { interval: pixels > 800 ? 0 : pixels > 300 ? 3 : 8 }, ...more });
}

/** A chart: its height, and ECharts' options with the elements that were placed by hand. */
function chart(height, elements, options) {
  return { height, options: { animation: false, backgroundColor: COLOUR.paper, textStyle: { fontFamily: FONT }, graphic: elements, ...options } };
}
