// The dominator tree as nested boxes. d3-hierarchy lays them out.

const LABEL_HEIGHT = 21;
const LEVELS_IN_VIEW = 5;
const HUES = 6;

class Treemap {
  constructor({ holders, names }) {
    const entries = [];
    for (const [parent, name, retained, members, objects, address, cut] of holders) {
      const label = names[name] ?? '(no room for the name)';
      const entry = { parent: entries[parent], label, retained, members, objects, address, cut, children: [] };
      entry.hue = parent === 0 ? entry.parent.children.length % HUES : entry.parent?.hue;
      entry.parent?.children.push(entry);
      entries.push(entry);
    }
    this.top = entries[0];
    this.element = byId('treemap');
    byId('holders').onkeydown = ({ key }) => {
      if ((key === 'Escape' || key === 'Backspace') && this.current.parent) this.enter(this.current.parent);
    };
    this.element.onmouseleave = () => this.describe(this.current);
    onWidthChange(this.element, () => this.draw());
    this.current = this.top;
    this.draw();
  }

  /** Keeps the keyboard in the treemap, on the box that it has just left if that is in view. */
  enter(entry) {
    const left = this.current;
    this.current = entry;
    const tiles = this.draw();
    const back = left.parent === entry && tiles.get(left);
    (back || this.element.firstElementChild)?.focus({ preventScroll: true });
    this.describe(entry);
  }

  draw() {
    const owners = [];
    for (let owner = this.current.parent; owner; owner = owner.parent) owners.unshift(owner);
    fill('trail', owners.map((owner) => button('button.link', brief(this.nameOf(owner)), () => this.enter(owner))),
      el('b', brief(this.nameOf(this.current))));
    const tiles = new Map();
    const root = this.layOut();
    const pending = root.children ? [...root.children] : [root];
    for (const box of pending) {
      const width = box.x1 - box.x0;
      const height = box.y1 - box.y0;
      if (width < 3 || height < 3) continue;
      const open = box.children && box.depth < LEVELS_IN_VIEW && width > 60 && height > 2.2 * LABEL_HEIGHT;
      tiles.set(box.data, this.tileOf(box, width, height, open));
      if (open) pending.push(...box.children);
    }
    this.element.replaceChildren(...tiles.values());
    this.describe(this.current);
    return tiles;
  }

  layOut() {
    const root = d3.hierarchy(this.current)
      .sum((entry) => entry.retained - entry.children.reduce((sum, child) => sum + child.retained, 0));
    return d3.treemap()
      .size([this.element.clientWidth, this.element.clientHeight])
      .paddingInner((box) => (box.depth ? 2 : 3))
      .paddingOuter((box) => (box.depth ? 3 : 0))
      .paddingTop((box) => (box.depth ? LABEL_HEIGHT : 0))
      .round(true)(root);
  }

  tileOf(box, width, height, open) {
    const entry = box.data;
    const name = this.nameOf(entry);
    const stacked = !open && height > 2 * LABEL_HEIGHT;
    const label = width > 56 && height >= LABEL_HEIGHT - 2
      && [el('span', this.nameOf(entry, short)), width > (stacked ? 64 : 230) && el('small', bytes(entry.retained))];
    const tile = coloured(button('button.tile', label, () => this.enter(entry)), `hue-${entry.hue ?? 0}`);
    tile.classList.toggle('outer', box.depth <= 1);
    tile.classList.toggle('stacked', stacked);
    tile.tabIndex = box.depth <= 1 ? 0 : -1;
    tile.title = `${name}, ${bytes(entry.retained)}`;
    tile.setAttribute('aria-label', tile.title);
    tile.onmousemove = tile.onfocus = () => this.describe(entry);
    tile.style.setProperty('--depth', box.depth);
    Object.assign(tile.style, { left: `${box.x0}px`, top: `${box.y0}px`, width: `${width}px`, height: `${height}px` });
    return tile;
  }

  nameOf({ label, members }, spell = String) {
    return (members > 1 ? `${count(members)} \u00d7 ` : '') + spell(label);
  }

  describe(entry) {
    fill('holder', el('b', this.nameOf(entry)),
      `: ${bytes(entry.retained)} in ${count(entry.objects, 'object')}, ${percent(entry.retained, this.top.retained)} of live memory.`,
      entry.address && ` ${entry.members > 1 ? 'The largest' : 'It'} is at ${entry.address}.`,
      entry.cut && ` The report ends here; 'il2heap retained${entry.address ? ` --under ${entry.address}` : ''}' goes on.`);
  }
}
