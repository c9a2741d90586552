// Fills the <datalist> of each f:widget.autocomplete with what the server suggests for its field.
const TYPING_PAUSE = 150;

for (const list of document.querySelectorAll('datalist[data-autocomplete-for]')) {
  const field = document.getElementById(list.dataset.autocompleteFor);
  if (field === null) continue;
  let timer;
  field.setAttribute('list', list.id);
  field.addEventListener('input', () => {
    clearTimeout(timer);
    timer = setTimeout(suggest, TYPING_PAUSE, field, list);
  });
}

async function suggest(field, list) {
  const term = field.value;
  const uri = new URL(list.dataset.source, document.baseURI);
  uri.searchParams.set('term', term);
  const response = await fetch(uri);
  const suggestions = response.ok ? await response.json() : [];
  // An answer may be overtaken by the next one.
  if (field.value === term) list.replaceChildren(...suggestions.map(({ label, value }) => new Option(label, value)));
}
