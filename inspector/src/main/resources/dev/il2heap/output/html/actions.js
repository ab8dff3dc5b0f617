// The few things to act on first: what crashes the game, then memory by the bytes at stake.

const MOST_ACTIONS = 3;

function showActions(data) {
  const actions = [...crashActions(data), ...memoryActions(data)];
  // Large need not be leaking, but shells are, so those that hold much are sure of a place.
  const shells = actions.findIndex(({ kind, weight }) => kind === 'shells' && weight > data.split.liveBytes / 100);
  if (shells >= MOST_ACTIONS) actions[MOST_ACTIONS - 1] = actions[shells];
  fill('actions', actions.slice(0, MOST_ACTIONS).map((action) =>
    el('li.card', heading(action), el('p', prose(action.text)), link(...action.target))),
  !actions.length && el('li.card', data.leaks.outlook));
}

function crashActions({ verdict, sections, sectionLimit }) {
  const error = recordsOf(verdict.faults).find((fault) => fault.severity === 'error');
  return present([
    error && {
      topic: 'Damage',
      title: error.fault,
      amount: el('span.bad', count(verdict.errors, 'error')),
      text: `At ${error.address}: ${error.detail}. ${error.cause}`,
      target: ['soundness', 'See the damage'],
    },
    sectionLimit > 0 && sections >= 0.8 * sectionLimit && {
      topic: 'Close to a crash',
      title: 'Few sections are left',
      amount: el('span.bad', count(sectionLimit - sections)),
      text: 'At the limit, the game aborts with "Too many heap sections".',
      target: ['fragmentation', 'See why the heap grows'],
    },
  ]);
}

function memoryActions({ leaks, fragmentation, split, growth }) {
  const suspects = recordsOf(leaks.suspects).map((suspect, index) => ({
    ...suspectHeading(suspect),
    kind: suspect.kind,
    root: suspect.path[0].via,
    text: suspect.summary,
    target: [`suspect-${index + 1}`, 'See the path and the cure'],
  }));
  // That a root is large says less than why it is.
  const explained = ({ kind, root, weight }) => kind === 'root' && suspects.some((other) =>
    ['shells', 'spare'].includes(other.kind) && other.root === root && other.weight > weight / 2);
  const actions = suspects.filter((suspect) => !explained(suspect));
  if (fragmentation.freedBytes > split.heapSize / 10) {
    // With a baseline the question is what grew, so pinned blocks go last.
    const place = growth ? -1 : actions.findIndex(({ weight }) => weight < fragmentation.freedBytes);
    const [worst] = recordsOf(fragmentation.pinners);
    actions.splice(place < 0 ? actions.length : place, 0, {
      topic: 'A few survivors pin many blocks',
      title: short(worst.type) + (worst.poolingFrees < 0.9 * fragmentation.freedBytes ? ' and others' : ''),
      amount: bytes(fragmentation.freedBytes),
      text: fragmentation.pinning,
      target: ['fragmentation', 'See the types'],
    });
  }
  return actions;
}
