'use strict';
// The page of a comparison: its timeline, and the choice of the source that the charts show.

const timelineTitle = `Channels over time, in the run with seed ${report.seed}`;
const pictured = (source) => source.policies.filter((policy) => policy.excluded);

function mapSizeStrip(policy, excluded) {
  const active = (step) => [...Array(CHANNELS).keys()].reduce((sum, channel) => sum - excluded.share(channel, step), CHANNELS);
  return { unit: 'In map', height: 30, max: CHANNELS, colour: markStyle(policy).borderColor, values: Array.from({ length: excluded.steps }, (unused, step) => +active(step).toFixed(2)) };
}

/** The policy whose map is drawn, where the source has peripherals. */
let mapped;

/** One policy's map, and then the air of each peripheral under it. */
function sharedTimeline(source, width) {
  const airs = source.heard.map(({ names, loss }) => ({ names, air: rasterOf(loss) }));
  const excluded = mapped && rasterOf(mapped.excluded);
  const hasDots = mapped && showsDots(source, excluded);
  const key = layerKey({ hasExclusions: mapped, hasAvoided: mapped, hasDots, hasDrops: mapped?.drops.length, hasUnknown: airs.some(({ air }) => air.hasUnknown) });
  const panels = airs.map(({ names, air }, index) => ({
    title: `The air of ${names}`,
    row: airs.length > 6 ? 2 : 3,
    showsTimes: index % 4 === 3 && index < airs.length - 1,
    layers: [LAYER.loss(air), ...(mapped ? [LAYER.excluded(excluded), LAYER.avoided(air, excluded)] : []), LAYER.unknown(air)],
  }));
  if (mapped) {
    const layers = [LAYER.excluded(excluded), ...(hasDots ? [LAYER.lost(rasterOf(mapped.lost))] : []), LAYER.drops(mapped.drops, excluded.steps)];
    panels.unshift({ title: `The one map of ${nameOf(mapped)}`, titleStyle: nameStyle(mapped), row: 3, layers }, { ...mapSizeStrip(mapped, excluded), showsTimes: true });
  }
  return timelineChart(heading(timelineTitle, source, width, key), source, width, panels);
}

function timeline(source, width) {
  if (source.heard) return sharedTimeline(source, width);
  const air = rasterOf(source.interference);
  const policies = pictured(source);
  const hasDots = showsDots(source, air);
  const key = layerKey({ hasExclusions: true, hasDots, hasDrops: policies.some((policy) => policy.drops.length), hasUnknown: air.hasUnknown });
  const panels = policies.flatMap((policy) => {
    const excluded = rasterOf(policy.excluded);
    const dots = hasDots ? [LAYER.lost(rasterOf(policy.lost))] : [];
    return [
      { title: nameOf(policy), titleStyle: nameStyle(policy), row: 3, layers: [LAYER.loss(air), LAYER.excluded(excluded), LAYER.unknown(air), ...dots, LAYER.drops(policy.drops, air.steps)] },
      mapSizeStrip(policy, excluded),
    ];
  });
  const interference = { title: 'The interference', row: 3, showsTimes: true, layers: [LAYER.loss(air), LAYER.unknown(air)] };
  return timelineChart(heading(timelineTitle, source, width, key), source, width, [interference, ...panels]);
}

const draw = mountFigures({ loss, yield: dataYield, latency, current, 'trade-off': tradeOff, timeline, distribution, overhead, exclusion });

/** Fills a group with a button for each choice, if there are several, and takes the first. */
function offer(id, choices, labelOf, take) {
  const buttons = choices.map((choice, index) => Object.assign(document.createElement('button'), { textContent: labelOf(choice), onclick: () => choose(index) }));
  function choose(chosen) {
    buttons.forEach((button, index) => button.setAttribute('aria-pressed', index === chosen));
    take(choices[chosen]);
  }
  document.getElementById(id)?.replaceChildren(...(buttons.length > 1 ? buttons : []));
  choose(0);
}

offer('sources', report.sources, (source) => source.name, (source) =>
  offer('maps', source.heard ? pictured(source) : [], nameOf, (policy) => {
    mapped = policy;
    draw(source);
  }),
);
