"use strict";
const data = JSON.parse(document.getElementById("scenario-data").textContent);
const [low, high] = data.band.map((factor) => Number((factor * data.alpha).toPrecision(12)));
const scenarios = data.rows.map(([distribution, k, n, nLast, sd, sdLast, shift, cell, ...counts]) => {
  const rates = counts.map((count) => count / data.replications);
  return {
    keys: [data.distributions[distribution], shift ? "Power" : "Type I error", cell, k, n, nLast, sd, sdLast],
    rates,
    outside: rates.map((rate) => !shift && (rate < low || rate > high)),
  };
});
const table = document.getElementById("scenario-table");
const form = document.getElementById("filters");
const more = document.getElementById("more");
const headers = [...table.tHead.rows[0].cells];
const keyCount = scenarios[0].keys.length;
const PAGE = 25;
let limit = PAGE;

function addFilter(title, choices) {
  const label = form.appendChild(document.createElement("label"));
  const select = document.createElement("select");
  select.name = title;
  select.append(new Option("any", ""), ...choices.map((choice) => new Option(choice, choice)));
  label.append(title, select);
  return select;
}

const keyFilters = headers.slice(0, keyCount).map((header, column) => {
  const choices = [...new Set(scenarios.map((scenario) => scenario.keys[column]))];
  if (column > 0) choices.sort((a, b) => (a < b ? -1 : 1));
  return addFilter(header.textContent, choices);
});
const bandFilter = addFilter("Outside the band", headers.slice(keyCount).map((h) => h.textContent));

function show() {
  const matching = scenarios.filter(
    ({ keys, outside }) =>
      keyFilters.every((filter, column) => !filter.value || filter.value === String(keys[column])) &&
      (!bandFilter.value || outside[bandFilter.selectedIndex - 1]),
  );
  table.tBodies[0].replaceChildren();
  for (const { keys, rates, outside } of matching.slice(0, limit)) {
    const row = table.tBodies[0].insertRow();
    [...keys, ...rates.map((rate) => rate.toFixed(4))].forEach((text, column) => {
      const cell = row.insertCell();
      cell.textContent = text;
      cell.className = headers[column].className;
      cell.classList.toggle("outside", Boolean(outside[column - keyCount]));
    });
  }
  const count = (number) => number.toLocaleString("en-US");
  document.getElementById("matching").textContent =
    `${count(matching.length)} of ${count(scenarios.length)} scenarios match; ` +
    `${count(Math.min(limit, matching.length))} are shown.`;
  more.hidden = matching.length <= limit;
}

form.addEventListener("change", () => { limit = PAGE; show(); });
more.addEventListener("click", () => { limit *= 4; show(); });
show();

addEventListener("hashchange", () => {
  const target = document.getElementById(location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
});
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details.print")) details.open = true;
});
