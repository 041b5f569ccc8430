// The print buttons, and smaller type for a route that would not fit its page.
const MOST_ROWS_IN_FULL_SIZE = 36;

document.getElementById("print").addEventListener("click", () => {
  document.body.classList.remove("one-route");
  print();
});

for (const button of document.querySelectorAll(".print-one")) {
  button.addEventListener("click", () => {
    document.body.classList.add("one-route");
    print();
  });
}

addEventListener("beforeprint", () => {
  routes.forEach((route, place) => {
    route.classList.toggle("long", stopsOf(place).length > MOST_ROWS_IN_FULL_SIZE);
  });
});
addEventListener("afterprint", () => document.body.classList.remove("one-route"));
