'use strict';
// Panels over one time axis. Most show the channels, in layers that cover each other and never blend.

/** With more events in a step, nearly every cell of a lossy channel would have a dot. */
const MAX_EVENTS_FOR_DOTS = 150;

/** A raster has a character for each step of each channel in turn. */
function rasterOf(characters) {
  const steps = characters.length / CHANNELS;
  const level = (channel, step) => characters.charCodeAt(channel * steps + step) - report.zero;
  const isUnknown = (channel, step) => level(channel, step) === report.unknown;
  return {
    steps,
    isUnknown,
    share: (channel, step) => (isUnknown(channel, step) ? 0 : level(channel, step) / report.levels),
    hasUnknown: characters.includes(String.fromCharCode(report.zero + report.unknown)),
  };
}

const path = (pathData, style) => (pathData ? [{ type: 'path', shape: { pathData }, style: { fill: 'none', ...style } }] : []);
const boxPath = ({ left, top, right, bottom }) => `M${left} ${top}H${right}V${bottom}H${left}Z`;

/** What a panel shows at its present zoom. Times are shares of the whole. */
function viewOf(plot, start, end) {
  const x = (time) => plot.x + ((time - start) / (end - start)) * plot.width;
  const clamp = (pixel) => Math.round(Math.min(plot.x + plot.width, Math.max(plot.x, pixel)));
  const y = (channel) => plot.y + plot.height * (1 - channel / CHANNELS);
  const box = (from, until, low, high) => ({ left: clamp(x(from)), right: clamp(x(until)), top: y(high + 1), bottom: y(low) });
  /** Calls back for each visible run of steps in a channel that have the same value, unless that is falsy. */
  const runs = (steps, valueOf, found) => {
    const last = Math.min(steps, Math.ceil(end * steps));
    for (let channel = 0; channel < CHANNELS; channel++) {
      for (let step = Math.max(0, Math.floor(start * steps)), next; step < last; step = next) {
        const value = valueOf(channel, step);
        for (next = step + 1; next < last && valueOf(channel, next) === value; ) next++;
        if (value) found(box(step / steps, next / steps, channel, channel), value);
      }
    }
  };
  return { plot, x, box, runs, shows: (time) => time >= start && time <= end };
}

/** Each layer draws one path for each of its colours, which keeps the SVG small and quick. */
const LAYER = {
  loss: (raster, shade = lossShade) => (view) => {
    const paths = new Map();
    view.runs(raster.steps, raster.share, (box, share) => paths.set(share, (paths.get(share) ?? '') + boxPath(box)));
    return [...paths].flatMap(([share, pathData]) => path(pathData, { fill: shade(share) }));
  },
  excluded: (raster) => (view) => {
    let pathData = '';
    view.runs(raster.steps, (channel, step) => raster.share(channel, step) > 0.5, (box) => (pathData += boxPath(box)));
    return path(pathData, { fill: COLOUR.excluded });
  },
  /** The loss on excluded channels, so that one panel shows both a link's air and the map. */
  avoided: (air, excluded) => LAYER.loss({ steps: air.steps, share: (channel, step) => excluded.share(channel, step) > 0.5 && air.share(channel, step) }, avoidedShade),
  unknown: (raster) => (view) => {
    let pathData = '';
    view.runs(raster.steps, raster.isUnknown, ({ left, top, right, bottom }) => {
      diagonals(left, top, right, bottom).forEach(([x1, y1, x2, y2]) => (pathData += `M${x1} ${y1}L${x2} ${y2}`));
    });
    return path(pathData, { stroke: COLOUR.hatch });
  },
  lost: (raster) => (view) => {
    const size = view.plot.width < 500 ? 0.9 : 1.6;
    let pathData = '';
    // Each step gets a value of its own, so that dots do not join.
    view.runs(raster.steps, (channel, step) => raster.share(channel, step) > 0 && step + 1, ({ left, top, right, bottom }) => {
      pathData += `M${(left + right - size) / 2} ${(top + bottom - size) / 2}h${size}v${size}h${-size}Z`;
    });
    return path(pathData, { fill: COLOUR.lostPacket });
  },
  drops: (drops, steps) => (view) => {
    const places = drops.map((step) => (step + 0.5) / steps).filter(view.shows).map((time) => Math.round(view.x(time)) + 0.5);
    const { y, height } = view.plot;
    // Of very many drops, the lines would hide the panel.
    const lines = places.length > view.plot.width / 20 ? [] : places;
    return [...path(lines.map((x) => `M${x} ${y}v${height}`).join(''), { stroke: COLOUR.drop }), ...path(places.map((x) => `M${x} ${y}l-4-7h8Z`).join(''), { fill: COLOUR.drop })];
  },
};

const showsDots = (source, raster) => source.seconds / source.intervalSeconds / raster.steps <= MAX_EVENTS_FOR_DOTS;

/** The key to a timeline's layers. */
function layerKey({ hasExclusions, hasAvoided, hasDots, hasDrops, hasUnknown }) {
  return [
    ...[[0.04, 'loss of 4%'], [0.4, '40%'], [1, '100%']].map(([share, meaning]) => [SIGN.fill(lossShade(share)), meaning]),
    hasExclusions && [SIGN.fill(COLOUR.excluded), 'excluded'],
    hasAvoided && [SIGN.fill(avoidedShade(0.4)), 'excluded, with a loss of 40%'],
    hasDots && [SIGN.dot(1.3, { fill: COLOUR.lostPacket }), 'lost packets'],
    hasDrops && [SIGN.drop, 'link drop'],
    hasUnknown && [SIGN.hatch, 'not measured'],
  ].filter(Boolean);
}

/**
 * Stacks panels under a heading. One of channels has `layers`, and pixels for each `row`.
 * A strip has `values` in equal steps, up to `max`, and a `unit`. Either may have a `title`, and `decorate` itself.
 * The last panel has the times below it, and so has one that `showsTimes`.
 */
function timelineChart(head, source, width, panels, right = 14) {
  const [unit, perUnit] = source.seconds > 10800 ? ['h', 3600] : source.seconds > 1200 ? ['min', 60] : ['s', 1];
  const length = source.seconds / perUnit;
  const left = 46;
  const elements = [...head.elements];
  let bottom = head.bottom - 12;
  const grids = panels.map((panel) => {
    const title = panel.title ? paragraph(panel.title, left, bottom + 12, width - left - 4, { fontSize: 13, fontWeight: 'bold', ...panel.titleStyle }) : { elements: [], bottom: bottom + 4 };
    elements.push(...title.elements);
    const grid = { left, right, top: Math.round(title.bottom + 8), height: panel.layers ? panel.row * CHANNELS : panel.height, show: true, z: 4, borderColor: '#bbbbbb' };
    elements.push(...(panel.decorate?.(grid) ?? []));
    bottom = grid.top + grid.height + (panel.showsTimes ? 16 : 0);
    return grid;
  });
  const series = panels.map((panel, index) => {
    const axes = { xAxisIndex: index, yAxisIndex: index, silent: true };
    if (!panel.layers) {
      const data = panel.values.flatMap((value, step) => [step, step + 1].map((edge) => [(edge * length) / panel.values.length, value]));
      return { ...axes, type: 'line', showSymbol: false, lineStyle: { width: 1.2, color: panel.colour }, data };
    }
    const renderItem = ({ coordSys: plot }, api) => {
      const [origin, end] = [0, length].map((time) => api.coord([time, 0])[0]);
      const view = viewOf(plot, (plot.x - origin) / (end - origin), (plot.x + plot.width - origin) / (end - origin));
      return { type: 'group', $mergeChildren: false, children: panel.layers.flatMap((layer) => layer(view)) };
    };
    return { ...axes, type: 'custom', data: [[0, 0]], renderItem };
  });
  const timeAxis = (panel, gridIndex) => {
    const isNamed = gridIndex === panels.length - 1;
    return axis(isNamed ? `Time (${unit})` : '', {
      gridIndex,
      min: 0,
      max: length,
      splitNumber: width < 600 ? 4 : 8,
      splitLine: { show: false },
      axisTick: { show: true, length: 3, lineStyle: { color: '#bbbbbb' } },
      axisLabel: { show: isNamed || Boolean(panel.showsTimes), showMaxLabel: Number.isInteger(length) && undefined, formatter: (value) => `${+value.toPrecision(5)}` },
    });
  };
  const small = { fontSize: 11 };
  return chart(bottom + 72, elements, {
    grid: grids,
    xAxis: panels.map(timeAxis),
    yAxis: panels.map((panel, gridIndex) =>
      panel.layers
        ? channelAxis(0, { gridIndex, nameGap: 30, axisLabel: { ...small, interval: 11 } })
        : axis(panel.unit, { gridIndex, min: 0, max: panel.max, interval: panel.max, nameGap: 30, splitLine: { show: false }, axisLabel: small }),
    ),
    dataZoom: [{ type: 'slider', xAxisIndex: [...panels.keys()], filterMode: 'none', left, right, bottom: 6, height: 16, showDataShadow: false, showDetail: false, brushSelect: false, fillerColor: '#00000012', borderColor: '#cccccc', handleStyle: { borderColor: COLOUR.policy } }],
    series,
  });
}
