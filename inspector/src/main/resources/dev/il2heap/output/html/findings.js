// Leak suspects with their paths, and what `verify` found.

const FIRST_FAULTS = 5;

const SUSPECT_TOPICS = {
  root: 'A large root',
  shared: 'Shared by several roots',
  pile: 'Objects pile up',
  shells: 'Destroyed, but still held',
  duplicates: 'Duplicate strings',
  spare: 'Mostly empty collections',
  stack: 'Only a stack holds it',
};

const GROWTH_TOPICS = { root: 'A growing root', shared: 'Growth shared by several roots' };

function suspectHeading({ kind, bytes: held, growth, path }) {
  return {
    topic: (growth !== null && GROWTH_TOPICS[kind]) || SUSPECT_TOPICS[kind] || capital(kind),
    // These two kinds add up places all over the heap, and the path is an example.
    title: short(['duplicates', 'spare'].includes(kind) ? path.at(-1).label : path[0].via),
    amount: growth === null ? bytes(held) : signed(growth, bytes),
    weight: growth ?? held,
  };
}

function heading({ topic, title, amount }) {
  return el('div.heading', el('small', topic), el('h3', breakable(title)), el('b', amount));
}

function showSuspects({ leaks }, map) {
  const suspects = recordsOf(leaks.suspects);
  const left = leaks.suspects.total - suspects.length;
  fill('outlook', leaks.outlook, left > 0 && ` The report has no room for ${count(left)} more; 'il2heap leaks' lists all.`);
  suspects.forEach((suspect, index) => {
    const card = el('article.card.finding',
      el('div',
        heading(suspectHeading(suspect)),
        el('p', prose(suspect.summary)),
        suspect.text !== null && el('p', 'The text that wastes most: ', el('code', `"${suspect.text}"`)),
        el('p', el('b', 'What to do: '), suspect.advice)),
      pathOf(suspect.path, map));
    byId('suspects').append(Object.assign(card, { id: `suspect-${index + 1}` }));
  });
}

function pathOf(steps, map) {
  return el('ol.path', steps.map((step, index) => el('li',
    el('b', viaOf(step, index)),
    el('div', brief(step.label), ' ', index === steps.length - 1 ? map.linkTo(step.address) : el('span.muted', step.address)),
    step.calls && el('div.muted', `calls ${step.calls}`),
    step.guess && el('div.bad', `guess: ${step.guess}`))));
}

function viaOf({ via, times }, index) {
  if (via === '...') return `(${count(times, 'step')})`;
  const field = index > 0 && /^[\w<]/.test(via) ? `.${via}` : brief(via);
  return times > 1 ? `${field} (${count(times)} times)` : field;
}

function showSoundness({ verdict }, map) {
  fill('checked', `${verdict.sentence} The collector's records were held against each other, and against a fresh marking.`);
  if (verdict.errors) byId('overview').after(byId('soundness'));
  const cards = recordsOf(verdict.faults).map((fault) => el('article.card.finding',
    el('div',
      el('h3', el(fault.severity === 'error' ? 'span.bad' : 'span.muted', `${capital(fault.severity)}: `),
        `${fault.fault} at `, map.linkTo(fault.address)),
      el('p', fault.detail)),
    facts([['Likely cause', fault.cause],
      ...Object.entries(fault.neighbours).map(([place, slot]) => [capital(place), el('code', slot)])])));
  const rest = cards.slice(FIRST_FAULTS);
  const left = verdict.faults.total - cards.length;
  byId('soundness').append(...present([
    cards.slice(0, FIRST_FAULTS),
    rest.length > 0 && el('details', el('summary.caption', `${count(rest.length)} more`), rest),
    left > 0 && el('p.caption', `${count(left)} more are not listed here; see 'il2heap verify'.`),
    el('ul.warnings', verdict.skipped.map((reason) => el('li', `Not compared: ${reason}`))),
  ]));
  addTable('soundness', verdict.comparisons, {
    title: 'What was compared',
    records: recordsOf(verdict.comparisons).map((row) => ({ ...row, differed: row.compared - row.agreed })),
    columns: [['what', 'Comparison', AS.text], ['compared', 'Compared', AS.count], ['differed', 'Differed', AS.count]],
    measure: 'differed',
  });
}
