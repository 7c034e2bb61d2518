'use strict';
// One run over time: a panel for each policy, with the interference, its exclusions and its losses.

const PANEL = { top: 100, height: 4 * CHANNELS, gap: 32 };
const LAYERS = [
  { name: 'interference (darker loses more)', key: 'interference', colour: '#E69F00' },
  { name: 'excluded', key: 'excluded', colour: '#0072B2' },
  { name: 'lost packets', key: 'lost', colour: '#000000' },
];

const timelineHeight = (source, width) => !source.interference ? 60 : PANEL.top + (source.policies.length + 1) * (PANEL.height + PANEL.gap) + 55 + legendOf(source, width).height;

/** A raster has a character for each step of each channel in turn. */
function rasterOf(text, report) {
  const bins = text.length / CHANNELS;
  return { bins, share: (channel, bin) => (text.charCodeAt(channel * bins + bin) - report.zero) / report.levels };
}

/** Draws the visible cells of a raster as one path for each shade, which keeps the SVG small and quick. */
function drawRaster(layer, raster, length, params, api) {
  const box = params.coordSys;
  const [origin, step] = [api.coord([0, 0])[0], (api.coord([length, 0])[0] - api.coord([0, 0])[0]) / raster.bins];
  const [first, end] = [Math.max(0, Math.floor((box.x - origin) / step)), Math.min(raster.bins, Math.ceil((box.x + box.width - origin) / step))];
  const row = box.height / CHANNELS;
  const paths = new Map();
  for (let channel = 0; channel < CHANNELS; channel++) {
    const y = box.y + box.height - (channel + 0.5) * row + (layer.key === 'excluded' ? 0.5 : 0); // A thin line is sharp in mid-pixel.
    for (let bin = first, next; bin < end; bin = next) {
      const share = raster.share(channel, bin);
      for (next = bin + 1; layer.key !== 'lost' && next < end && raster.share(channel, next) === share; ) next++;
      const [left, right] = [origin + bin * step, origin + next * step].map((x) => Math.min(box.x + box.width, Math.max(box.x, x)));
      const piece = layer.key === 'lost' ? `M${((left + right) / 2 - 1.5).toFixed(1)} ${(y - 1.5).toFixed(1)}l3 3m0-3l-3 3` : `M${left.toFixed(1)} ${y.toFixed(2)}H${right.toFixed(1)}`;
      const shade = layer.key === 'lost' ? 1 : share;
      if (share > 0) paths.set(shade, (paths.get(shade) ?? '') + piece);
    }
  }
  // An exclusion is a line along its channel, so that the interference shows around it.
  const lineWidth = { interference: row, excluded: 1, lost: 0.7 }[layer.key];
  const children = [...paths].map(([shade, pathData]) => ({
    type: 'path',
    shape: { pathData },
    style: { stroke: layer.colour, fill: 'none', lineWidth, opacity: layer.key === 'interference' ? 0.75 * Math.sqrt(shade) : shade },
  }));
  return { type: 'group', $mergeChildren: false, children };
}

function timeline(source, width, report) {
  // A run on a board has no picture: only its recording can be replayed into one.
  if (!source.interference) return frame('No run was drawn over time', source, {});
  const [unit, perUnit] = source.seconds > 10800 ? ['h', 3600] : source.seconds > 1200 ? ['min', 60] : ['s', 1];
  const length = source.seconds / perUnit;
  const panels = [...source.policies.keys(), source.policies.length];
  const last = panels.length - 1;
  const top = (panel) => PANEL.top + panel * (PANEL.height + PANEL.gap);
  const { legend, height } = legendOf(source, width);
  const layers = source.policies.flatMap((policy, panel) =>
    LAYERS.map((layer) => ({
      type: 'custom',
      name: layer.name,
      xAxisIndex: panel,
      yAxisIndex: panel,
      silent: true,
      itemStyle: { color: layer.colour },
      data: [[0, 0]],
      renderItem: (params, api) => drawRaster(layer, rasterOf(policy[layer.key] ?? source[layer.key], report), length, params, api),
    })),
  );
  const counts = source.policies.map((policy) => {
    const raster = rasterOf(policy.excluded, report);
    const active = (bin) => Array.from({ length: CHANNELS }).reduce((sum, unused, channel) => sum - raster.share(channel, bin), CHANNELS);
    const data = Array.from({ length: raster.bins + 1 }, (unused, bin) => [(bin * length) / raster.bins, +active(Math.min(bin, raster.bins - 1)).toFixed(2)]);
    return { type: 'line', name: policy.label, xAxisIndex: last, yAxisIndex: last, step: 'end', showSymbol: false, symbol: SYMBOLS[policy.colour], lineStyle: { width: 1.3 }, itemStyle: { color: colourOf(policy) }, data };
  });
  const options = frame(`Channel against time, in the run with seed ${report.seed}`, source, {
    legend: [{ data: LAYERS.map((layer) => layer.name), top: 48, left: 55 }, legend],
    grid: panels.map((panel) => ({ left: 60, right: 20, top: top(panel), height: PANEL.height, show: true, borderColor: '#bbb' })),
    xAxis: panels.map((panel) => axis(panel === last ? `Time (${unit})` : '', { gridIndex: panel, min: 0, max: length, splitLine: { show: false }, axisLabel: { show: panel === last, formatter: (value) => `${+value.toFixed(2)}` } })),
    yAxis: panels.map((panel) =>
      panel === last
        ? axis('Active channels', { gridIndex: panel, min: 0, max: 40, interval: 10, nameGap: 34 })
        : axis('Data channel', { type: 'category', gridIndex: panel, data: [...Array(CHANNELS).keys()], nameGap: 34, axisLabel: { interval: 8 }, axisTick: { interval: 8, alignWithLabel: true } }),
    ),
    dataZoom: [
      { type: 'slider', xAxisIndex: panels, filterMode: 'none', bottom: height + 8, height: 22, showDataShadow: false, brushSelect: false, labelFormatter: () => '' },
    ],
    series: [...layers, ...counts],
  });
  const captions = [...source.policies.map((policy) => policy.label), 'All policies'];
  return { ...options, title: [options.title, ...captions.map((text, panel) => ({ text, left: 55, top: top(panel) - 23, textStyle: { fontSize: 13 } }))] };
}
