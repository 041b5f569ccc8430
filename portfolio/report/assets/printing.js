// The print buttons, and smaller type for a route that would not fit its page.
const MOST_LINES_IN_FULL_SIZE = 36;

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
  for (const route of routes) {
    const lines = route.querySelectorAll(".stop, .details, .order .remark").length;
    route.classList.toggle("long", lines > MOST_LINES_IN_FULL_SIZE);
  }
});
addEventListener("afterprint", () => document.body.classList.remove("one-route"));
