// Fills the page from its data.

/** The theme follows the system's, until the reader chooses the other. */
function offerThemes(redraw) {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const use = (dark) => {
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    fill('theme', dark ? 'Light theme' : 'Dark theme');
    byId('theme').onclick = () => use(!dark);
    redraw();
  };
  system.onchange = () => use(system.matches);
  use(system.matches);
}

function showReport(data) {
  showOverview(data);
  let map;
  offerThemes(() => map?.draw());
  map = new HeapMap(data);
  new Treemap(data);
  showSuspects(data, map);
  showGrowth(data);
  showTypes(data);
  showShells(data);
  showDuplicates(data);
  showFragmentation(data);
  showSoundness(data, map);
  fill('contents', [...document.querySelectorAll('section[data-link]')].map(({ id, dataset }) => link(id, dataset.link)));
}

showReport(JSON.parse(byId('data').textContent));
