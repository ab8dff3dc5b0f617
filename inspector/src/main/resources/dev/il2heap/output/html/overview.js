// The first screen: the verdict, and where the bytes are.

/** The parts of the heap: key in the data, name, colour and meaning. */
const PARTS = [
  ['liveBytes', 'Live', 'live', 'still reachable'],
  ['garbageBytes', 'Garbage', 'garbage', 'a collection frees it'],
  ['freeSlotBytes', 'Free slots', 'free-slots', 'each fits one size'],
  ['freeBlockBytes', 'Free blocks', 'free-blocks', 'fit any size'],
  ['unmappedBytes', 'Unmapped', 'unmapped', 'returned to the system'],
  ['wasteBytes', 'Waste', 'waste', 'ends of blocks'],
  ['unknownBytes', 'Unknown', 'unknown', 'unreadable blocks'],
];

function showOverview(data) {
  document.title = `${data.image}: heap report`;
  fill('subject', el('b', data.image), ` \u00b7 ${data.description}`,
    data.marking && ' \u00b7 a collection was under way', data.redacted && ' \u00b7 redacted');
  fill('verdict', headline(data));
  fill('figures', figuresOf(data).map(([name, value, remark]) =>
    el('div', el('dt', name), el('dd', el('b', value), el('small', remark)))));
  showSplit(data.split);
  fill('warnings', data.warnings.map((warning) => el('li', warning)));
  showActions(data);
  fill('footer', 'Made by il2heap. ', data.redacted
    ? 'The contents of strings are left out.'
    : "This file may quote the game's strings; --redact leaves them out.");
}

function headline({ verdict, leaks, growth, split }) {
  if (verdict.word === 'corrupt') {
    return el('span.bad', `\u2715 The heap is corrupt: ${count(verdict.errors, 'error')}.`);
  }
  const state = verdict.word === 'sound'
    ? el('span.good', '\u2713 The heap is sound.')
    : el('span', 'Part of the heap could not be checked.');
  const change = growth ? split.liveBytes - growth.liveBytes : 0;
  const suspects = leaks.suspects.total;
  const found = suspects ? count(suspects, 'leak suspect') : 'no leak suspect';
  return [state, change === 0
    ? ` It has ${found}.`
    : ` Live memory is ${change > 0 ? 'up' : 'down'} ${bytes(Math.abs(change))}, with ${found}.`];
}

function figuresOf({ split, growth, shells, duplicates, typed, sections, sectionLimit }) {
  const since = (key) => growth
    && `${split[key] === growth[key] ? 'unchanged' : signed(split[key] - growth[key], bytes)} since the baseline`;
  const untyped = 'needs IL2CPP types';
  return [
    ['Heap', bytes(split.heapSize), since('heapSize') || 'all that the collector has'],
    ['Live', bytes(split.liveBytes), since('liveBytes') || `in ${count(split.liveSlots, 'object')}`],
    ['Sections', count(sections), sectionLimit > 0 ? `the game aborts at ${count(sectionLimit)}` : 'the limit is unknown'],
    shells.known
      ? ['Shells', count(shells.count), 'destroyed, but still held']
      : ['Shells', 'Unknown', typed ? 'needs the metadata' : untyped],
    typed
      ? ['Duplicate strings', bytes(duplicates.wastedBytes), 'wasted on copies']
      : ['Duplicate strings', 'Unknown', untyped],
  ];
}

function showSplit(split) {
  const parts = PARTS.filter(([key]) => split[key] !== 0);
  fill('split', parts.map(([key, name, colour]) => {
    const segment = Object.assign(coloured(el('span'), colour), { title: name });
    segment.style.flex = Math.max(0, split[key]);
    return segment;
  }));
  fill('parts', parts.map(([key, name, colour, meaning]) =>
    el('li', swatch(colour), el('b', name), ` ${bytes(split[key])}`,
      el('small', `${percent(split[key], split.heapSize)}, ${meaning}`))));
}
