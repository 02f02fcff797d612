"use strict";
// A link into a folded part opens it.
function reveal(id) {
  const target = document.getElementById(id);
  if (!target) return;
  const own = target.querySelector(":scope > details:first-child");
  for (let part = own ?? target; part; part = part.parentElement) {
    if (part instanceof HTMLDetailsElement) part.open = true;
  }
  target.scrollIntoView();
}
addEventListener("click", ({ target }) => reveal(target.closest("a[href^='#']")?.hash.slice(1)));
for (const event of ["load", "hashchange"]) addEventListener(event, () => reveal(location.hash.slice(1)));
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details.print")) details.open = true;
});

