// What is in the chosen cell of the map: a block's header, its mark bits and its slots.

const PAGE = 4096;
const STATES = [['live', 'live'], ['garbage', 'garbage'], ['free', 'free-slots']];

/** Reads what MapData.java writes: runs of slots that share a state, a mark and a type. */
function runsOf(block, names) {
  const runs = [];
  let address = block.address;
  for (const [, high, low, digits] of block.runs.matchAll(/([a-z]?)([A-Z])(\d*)/g)) {
    const code = block.codes[(high ? high.charCodeAt(0) - 96 : 0) * 26 + low.charCodeAt(0) - 65];
    const [state, colour] = STATES[(code % 6) >> 1];
    const length = Number(digits || 1);
    runs.push({ address, length, state, colour, marked: code % 2 === 1, type: names[Math.floor(code / 6) - 1] });
    address += BigInt(length * block.objectSize);
  }
  return runs;
}

class BlockPanel {
  constructor({ map, names }) {
    this.names = names;
    this.kinds = map.kinds;
    this.aggregated = map.cellBytes > PAGE;
    this.blocks = new Map(map.blocks.map((row) => [row[0], row]));
  }

  blockOf(number) {
    const [, address, header, kind, kindIndex, objectSize, descriptor, flags, markCount, lastReclaimed, unswept, codes, runs] =
      this.blocks.get(number);
    return { address: BigInt(address), header, kind, kindIndex, objectSize, descriptor, flags, markCount, lastReclaimed, unswept, codes, runs };
  }

  /** With an address, it opens the block that holds it. */
  show(cell, address) {
    const numbers = Array.from({ length: cell.blocks }, (_, i) => cell.first + i);
    const blocks = numbers.filter((number) => this.blocks.has(number)).map((number) => this.blockOf(number));
    const chosen = Math.max(0, address ? blocks.findLastIndex((block) => block.address <= address) : 0);
    const detail = el('div', blocks.length > 0 && this.detailOf(blocks[chosen]));
    fill('panel',
      (this.aggregated || !blocks.length) && this.totalsOf(cell),
      blocks.length < cell.blocks && el('p.caption',
        `The report has room for ${count(blocks.length)} of this cell's ${count(cell.blocks, 'block')}. `
        + "'il2heap blocks' and 'il2heap whatis' show any other."),
      blocks.length > 1 && this.chooserOf(blocks, chosen, detail),
      detail);
  }

  totalsOf(cell) {
    const parts = [['Live', cell.live], ['Garbage', cell.garbage], ['Free slots', cell.freeSlots],
      ['Free blocks', cell.freeBlocks], ['Unmapped', cell.unmapped], ['Damaged header', cell.unknown]];
    const single = cell.unknown ? 'Unreadable block' : cell.blocks ? 'Block' : 'Free page';
    return el('div',
      el('h3', this.aggregated ? `${hex(cell.start)} to ${hex(cell.end)}` : `${single} ${hex(cell.start)}`),
      facts(parts.filter(([, size]) => size > 0).map(([name, size]) => [name, `${bytes(size)} (${percent(size, cell.bytes)})`])));
  }

  chooserOf(blocks, chosen, detail) {
    const chooser = el('select', blocks.map((block) => el('option', `${hex(block.address)}, slots of ${bytes(block.objectSize)}`)));
    chooser.setAttribute('aria-label', 'Block of this cell');
    chooser.selectedIndex = chosen;
    chooser.onchange = () => detail.replaceChildren(...this.detailOf(blocks[chooser.selectedIndex]));
    return chooser;
  }

  detailOf(block) {
    const runs = runsOf(block, this.names);
    const total = (wanted) => runs.filter(wanted).reduce((sum, run) => sum + run.length, 0);
    const list = Object.assign(el('ol.runs', runs.map((run) =>
      el('li', swatch(run.colour), `${hex(run.address)} ${this.textOf(run)}`, run.length > 1 && ` \u00d7 ${run.length}`))), { tabIndex: 0 });
    return [
      el('h3', `Block ${hex(block.address)}`),
      facts([
        ['Header at', block.header],
        ['Kind', `${block.kind} (${this.kinds[block.kindIndex]})`],
        ['Slots', `${count(total(() => true))} \u00d7 ${count(block.objectSize, 'byte')}`],
        ['Descriptor', block.descriptor],
        block.flags && ['Flags', block.flags],
        ['Mark count', count(block.markCount)],
        ['Last swept', `after collection ${block.lastReclaimed}${block.unswept ? '; waits for the sweep' : ''}`],
      ]),
      el('h4', 'Slots and mark bits'),
      el('div.slots', runs.flatMap((run) => Array.from({ length: run.length }, (_, i) =>
        Object.assign(coloured(el(run.marked ? 'span.marked' : 'span'), run.colour),
          { title: `${hex(run.address + BigInt(i * block.objectSize))} ${this.textOf(run)}` })))),
      el('ul.legend',
        STATES.map(([state, colour]) => el('li', swatch(colour), `${total((run) => run.state === state)} ${state}`)),
        el('li', el('span.swatch.marked'), `${total((run) => run.marked)} marked`)),
      list,
    ];
  }

  textOf({ state, marked, type }) {
    return `${state}${marked ? ', marked' : ''}${type ? ` ${short(type)}` : ''}`;
  }
}
