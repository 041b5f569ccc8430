// Which route is open. The map follows through the events "route" and "stop".
const routes = [...document.querySelectorAll(".route")];
const stopsOf = (place) => [...routes[place].querySelectorAll(".stop")];
const announce = (name, detail) => document.dispatchEvent(new CustomEvent(name, { detail }));
let chosen = null;

function choose(place, { reframe = true } = {}) {
  if (place === chosen) return;
  for (const each of [chosen, place].filter((each) => each !== null)) {
    routes[each].classList.toggle("chosen", each === place);
    routes[each].querySelector(".heading").setAttribute("aria-expanded", each === place);
  }
  chosen = place;
  mark([]);
  if (place !== null) {
    routes[place].hidden = false;
    reveal(routes[place], "start");
  }
  announce("route", { reframe });
}

function mark(rows) {
  for (const row of document.querySelectorAll(".marked")) row.classList.remove("marked");
  for (const row of rows) row.classList.add("marked");
}

// Beside the map the list scrolls by itself, and the page must hold still under the pointer.
function reveal(element, block) {
  const list = document.getElementById("routes");
  const [left, top] = [scrollX, scrollY];
  element.scrollIntoView({ block });
  if (getComputedStyle(list).overflowY === "auto") scrollTo(left, top);
}

routes.forEach((route, place) => {
  route.addEventListener("click", ({ target }) => {
    const row = target.closest(".stop");
    if (target.closest(".heading")) {
      choose(place === chosen ? null : place);
    } else if (row) {
      mark([row]);
      announce("stop", stopsOf(place).indexOf(row));
    }
  });
});

document.addEventListener("keydown", ({ key }) => key === "Escape" && choose(null));
