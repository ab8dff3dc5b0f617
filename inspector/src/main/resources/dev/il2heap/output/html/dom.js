// Making elements, and writing amounts. Text reaches the page only as text nodes.

const byId = (id) => document.getElementById(id);

const present = (children) => children.flat().filter((child) => child || child === 0);

/** el('p.muted', 'text', child): a tag with its classes. Children that are null or false are skipped. */
function el(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...present(children));
  return element;
}

function fill(id, ...children) {
  byId(id).replaceChildren(...present(children));
}

function button(selector, content, onclick) {
  return Object.assign(el(selector, content), { type: 'button', onclick });
}

function link(id, text) {
  return Object.assign(el('a', text), { href: `#${id}` });
}

/** A colour is the name of a variable of theme.css. */
function coloured(element, colour) {
  element.style.setProperty('--colour', `var(--${colour})`);
  return element;
}

const swatch = (colour) => coloured(el('span.swatch'), colour);

/** Pairs of a name and a value. */
function facts(pairs) {
  return el('dl.facts', pairs.filter(Boolean).flatMap(([name, value]) => [el('dt', name), el('dd', value)]));
}

function onWidthChange(element, action) {
  let width = element.clientWidth;
  new ResizeObserver(() => {
    if (width !== element.clientWidth) {
      width = element.clientWidth;
      requestAnimationFrame(action);
    }
  }).observe(element);
}

const NUMBERS = new Intl.NumberFormat('en-US');

function count(number, noun) {
  return NUMBERS.format(number) + (noun ? ` ${noun}${number === 1 ? '' : 's'}` : '');
}

function bytes(amount) {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];
  let unit = 0;
  while (Math.abs(amount) / 1024 ** unit >= 1023.95 && unit < units.length - 1) unit++;
  return `${(amount / 1024 ** unit).toFixed(unit ? 1 : 0)} ${units[unit]}`;
}

const percent = (part, whole) => `${(whole > 0 ? (100 * part) / whole : 0).toFixed(1)}%`;

const signed = (amount, format) => (amount > 0 ? '+' : '') + format(amount);

const hex = (address) => `0x${address.toString(16)}`;

const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Without the namespace that every collection has. The tables keep it. */
const brief = (text) => text.replaceAll('System.Collections.Generic.', '');

/** For where there is little room: a static field as Class.field, and types without namespaces. */
function short(name) {
  const isField = /^(thread )?static /.test(name);
  return isField
    ? name.replace(/^(thread )?static /, '').replace(/(\w+\.)+(?=\w+(\.|<))/, '')
    : name.replace(/(\w+\.)+(?=[A-Z])/g, '');
}

/** Lets a line break between the parts of a long name. Short ones stay whole. */
function breakable(text) {
  return text.split(/(\S{32,})/).flatMap((piece, index) =>
    (index % 2 ? piece.split(/(?=\.\S)|(?<=[,<])/).flatMap((part) => [el('wbr'), part]) : piece));
}

/** Sentences with names in them. An amount stays on one line with its unit. */
const prose = (text) => breakable(brief(text).replace(/(?<=\d) (?=([KMGT]i)?B\b)/g, '\u00a0'));
