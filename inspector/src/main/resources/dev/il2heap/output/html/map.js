// The heap as a grid of cells, in the order of their addresses.

const MAP_HEIGHT = 460;

class HeapMap {
  constructor(data) {
    const { cells, cellBytes, kinds } = data.map;
    this.cells = cells.map(([start, span, size, live, garbage, freeSlots, freeBlocks, unmapped, unknown, kind, first, blocks]) =>
      ({ start: BigInt(start), end: BigInt(start) + BigInt(span), bytes: size, live, garbage, freeSlots, freeBlocks, unmapped, unknown, kind, first, blocks }));
    this.damaged = new Set(recordsOf(data.verdict.faults)
      .filter((fault) => fault.severity === 'error')
      .map((fault) => this.cellAt(BigInt(fault.address)))
      .filter((index) => index >= 0));
    this.colourings = colouringsOf(kinds);
    this.panel = new BlockPanel(data);
    this.canvas = byId('cells');
    fill('scale', cellBytes === PAGE
      ? 'A cell is one block of 4 KiB, in the order of addresses; a large object takes several.'
      : `This heap is large, so the map is aggregated: a cell adds up ${count(cellBytes / PAGE)} pages (${bytes(cellBytes)}).`,
    ' Click a cell, or use the arrow keys.');
    this.canvas.onclick = (event) => this.click(event);
    this.canvas.onkeydown = (event) => this.press(event);
    byId('colouring').onchange = () => this.draw();
    onWidthChange(this.canvas, () => this.draw());
    const partlyLive = this.cells.findIndex((cell) => cell.live && cell.garbage + cell.freeSlots && kinds[cell.kind] !== 'uncollectable');
    this.choose([...this.damaged][0] ?? Math.max(0, partlyLive));
  }

  cellAt(address) {
    return this.cells.findIndex(({ start, end }) => start <= address && address < end);
  }

  /** An address, which leads to its cell if it has one. */
  linkTo(text) {
    const index = this.cellAt(BigInt(text));
    if (index < 0) return text;
    const show = () => {
      this.choose(index, BigInt(text));
      byId('map').scrollIntoView();
      this.canvas.focus({ preventScroll: true });
    };
    return Object.assign(button('button.link', text, show), { title: 'Show on the map' });
  }

  choose(index, address) {
    if (!this.cells[index]) return;
    this.chosen = index;
    this.panel.show(this.cells[index], address);
    this.draw();
  }

  click({ offsetX, offsetY }) {
    const column = Math.floor(offsetX / this.pitch);
    if (column < this.columns) this.choose(Math.floor(offsetY / this.pitch) * this.columns + column);
  }

  press(event) {
    const step = {
      ArrowLeft: -1, ArrowRight: 1, ArrowUp: -this.columns, ArrowDown: this.columns,
      Home: -this.chosen, End: this.cells.length - 1 - this.chosen,
    }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.choose(this.chosen + step);
  }

  draw() {
    const { legend, bandsOf } = this.colourings[document.querySelector('#colouring :checked').value];
    const pen = this.resize();
    const style = getComputedStyle(this.canvas);
    const inks = {};
    const ink = (colour) => (inks[colour] ??= style.getPropertyValue(`--${colour}`));
    const side = this.pitch - (this.pitch > 14 ? 2 : 1);
    this.cells.forEach((cell, index) => {
      const [x, y] = this.cornerOf(index);
      const bands = bandsOf(cell).filter(([, size]) => size > 0);
      const whole = bands.reduce((sum, [, size]) => sum + size, 0);
      let above = whole;
      for (const [colour, size] of bands) {
        pen.fillStyle = ink(colour);
        pen.fillRect(x, y, side, Math.round((side * above) / whole));
        above -= size;
      }
    });
    for (const index of this.damaged) {
      const [x, y] = this.cornerOf(index);
      pen.fillStyle = ink('unknown');
      pen.fillRect(x, y, side, side);
      pen.strokeStyle = '#fff';
      pen.lineWidth = 1.5;
      pen.stroke(new Path2D(`M${x} ${y}l${side} ${side}m0 ${-side}l${-side} ${side}`));
    }
    for (const [colour, width] of [['card', 5], ['ink', 2]]) {
      pen.strokeStyle = ink(colour);
      pen.lineWidth = width;
      pen.strokeRect(...this.cornerOf(this.chosen), side, side);
    }
    const broken = this.damaged.size || this.cells.some((cell) => cell.unknown);
    fill('legend', [...legend, ...(broken ? [['unknown', '\u2715 Damaged']] : [])]
      .map(([colour, name]) => el('li', swatch(colour), name)));
  }

  /** Fits the cells to the width, and gives a pen for the empty canvas. */
  resize() {
    const width = this.canvas.clientWidth;
    this.pitch = Math.max(5, Math.min(40, Math.floor(Math.sqrt((width * MAP_HEIGHT) / this.cells.length))));
    this.columns = Math.max(1, Math.floor(width / this.pitch));
    const height = Math.ceil(this.cells.length / this.columns) * this.pitch;
    this.canvas.style.height = `${height}px`;
    this.canvas.width = width * devicePixelRatio;
    this.canvas.height = height * devicePixelRatio;
    const pen = this.canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    return pen;
  }

  cornerOf(index) {
    return [(index % this.columns) * this.pitch, Math.floor(index / this.columns) * this.pitch];
  }
}
