// A table to sort and filter. Only the rows in view become elements.

const FIRST_ROWS = 10;
const MORE_ROWS = 100;

/** The formats of a column: its class, and how a value reads. */
const AS = {
  text: ['text', breakable],
  address: ['address', String],
  count: ['number', count],
  bytes: ['number', bytes],
  share: ['number', (share) => percent(share, 1)],
  countChange: ['number', (change) => signed(change, count)],
  bytesChange: ['number', (change) => signed(change, bytes)],
};

/** The rows of a table of the data, as objects. */
function recordsOf(table) {
  return table.rows.map((row) => Object.fromEntries(table.columns.map((name, i) => [name, row[i]])));
}

function compareCells(a, b) {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  return typeof a === 'number' ? a - b : a.localeCompare(b, 'en', { numeric: true });
}

class DataTable {
  /**
   * `columns` are [key, heading, format]. `measure` is the key that sorts first and has bars.
   * `command` lists the rows that the file has no room for.
   */
  constructor(table, { title, columns, measure, command, records = recordsOf(table) }) {
    Object.assign(this, { records, measure, command, total: table.total });
    this.columns = columns.filter(([key]) => records.some((record) => record[key] !== null));
    this.largest = records.reduce((most, record) => Math.max(most, record[measure]), 0) || 1;
    this.filter = Object.assign(el('input'), { type: 'search', placeholder: 'Filter' });
    this.filter.setAttribute('aria-label', `Filter: ${title}`);
    this.filter.oninput = () => this.show(FIRST_ROWS);
    this.headings = this.columns.map(([key, heading, [style]]) =>
      el(`th.${style}`, button('button', heading, () => this.sortBy(key))));
    this.body = el('tbody');
    this.status = el('span');
    this.status.setAttribute('role', 'status');
    this.more = button('button.link', 'Show more', () => this.show(this.shown + MORE_ROWS));
    this.element = el('div.card',
      el('div.tools', el('h3', title), this.filter),
      el('div.scroll', el('table', el('thead', el('tr', this.headings)), this.body)),
      el('p.caption', this.status, this.more));
    this.shown = FIRST_ROWS;
    this.sortBy(measure);
  }

  sortBy(key) {
    const column = this.columns.findIndex(([each]) => each === key);
    this.descending = key === this.sorted ? !this.descending : this.columns[column][2][0] === 'number';
    this.sorted = key;
    this.records.sort((a, b) => compareCells(a[key], b[key]) * (this.descending ? -1 : 1));
    this.headings.forEach((heading) => heading.removeAttribute('aria-sort'));
    this.headings[column].setAttribute('aria-sort', this.descending ? 'descending' : 'ascending');
    this.show(this.shown);
  }

  show(most) {
    const words = this.filter.value.toLowerCase().split(/\s+/);
    const matching = this.records.filter((record) => {
      const text = this.columns.map(([key]) => record[key]).join('\n').toLowerCase();
      return words.every((word) => text.includes(word));
    });
    this.shown = most;
    this.body.replaceChildren(...matching.slice(0, most).map((record) => this.rowOf(record)));
    this.more.hidden = matching.length <= most;
    const left = this.total - this.records.length;
    this.status.textContent =
      (matching.length ? `${count(Math.min(most, matching.length))} of ${count(matching.length, 'row')}.` : 'No row matches.')
      + (left > 0 ? ` The report has no room for ${count(left)} more; '${this.command}' lists all.` : '');
  }

  rowOf(record) {
    return el('tr', this.columns.map(([key, , [style, format]]) => {
      const cell = el(`td.${style}`, record[key] !== null && format(record[key]));
      if (key === this.measure) {
        cell.classList.add('measure');
        cell.style.setProperty('--share', percent(Math.max(0, record[key]), this.largest));
      }
      return cell;
    }));
  }
}

/** Adds a table to a section. One with no rows is the sentence `empty`, or nothing. */
function addTable(section, table, options) {
  if (table.rows.length) {
    byId(section).append(new DataTable(table, options).element);
  } else if (options.empty) {
    byId(section).append(el('p.card', options.empty));
  }
}
