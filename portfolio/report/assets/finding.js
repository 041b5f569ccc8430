// Narrows the list to the routes that hold an order, by its id or the user's own columns.
const folded = (text) => text.normalize("NFD").replace(/\p{Diacritic}/gu, "").toLowerCase();
let searchable = null;

document.getElementById("find")?.addEventListener("input", ({ target }) => {
  searchable ??= [...document.querySelectorAll(".order:is(td)")].map((cell) => ({
    row: cell.parentElement,
    text: folded(cell.textContent),
  }));
  const wanted = folded(target.value.trim());
  const rows = wanted ? searchable.filter(({ text }) => text.includes(wanted)).map(({ row }) => row) : [];
  const holders = new Set(rows.map((row) => row.closest(".route")).filter(Boolean));
  const missed = rows.filter((row) => row.matches(".missed")).length;

  for (const route of routes) route.hidden = Boolean(wanted) && !holders.has(route);
  if (holders.size === 1) choose(routes.indexOf([...holders][0]));
  else if (wanted) choose(null);
  mark(rows);
  const tally = `${rows.length} found` + (missed ? `, ${missed} not served` : "");
  document.getElementById("found").value = wanted ? tally : "";
});
