// The script only leads from place to place. Each figure stands in the markup, which is checked.
const pageTitle = document.title;
const form = document.querySelector("form");
const notice = document.getElementById("notice");

function placeOf(name) {
  const element = document.getElementById(name);
  return element?.matches(".part, section") ? element : null;
}

// Make this square the one Tab stop of its grid, and scroll it clear of the sticky headings.
function reveal(square) {
  const pane = square.closest(".cells");
  for (const other of pane.querySelectorAll('a[tabindex="0"]')) other.tabIndex = -1;
  square.tabIndex = 0;
  const labels = [...square.closest("tr").querySelectorAll(".label")];
  pane.style.scrollPaddingLeft = `${labels.reduce((sum, label) => sum + label.offsetWidth, 0)}px`;
  pane.style.scrollPaddingTop = `${square.closest("table").tHead.offsetHeight}px`;
  square.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function keepInView() {
  const square = document.querySelector(".grid a[aria-current]");
  if (!square) return;
  document.querySelector("main").scrollIntoView({ block: "nearest" });
  reveal(square);
}

function say(text) {
  notice.textContent = text;
  if (text) notice.scrollIntoView({ block: "nearest" });
}

function show() {
  const name = location.hash.slice(1);
  const place = placeOf(name);
  const part = place?.closest(".part") ?? document.querySelector(".part");
  say(name && !place ? `This page has no cell or table “${name.slice(0, 80)}”.` : "");
  document.title = place ? `${place.querySelector(":scope > h2, .title").textContent} · ${pageTitle}` : pageTitle;
  for (const link of document.querySelectorAll("[aria-current]")) link.ariaCurrent = null;
  for (const link of document.querySelectorAll(".grid a, .tabs a"))
    if ([location.hash, `#${part.id}`].includes(link.hash)) link.ariaCurrent = "true";
  part.querySelector("article").scrollTop = 0;
  keepInView();
}

// The square that a key leads to. Up and down, it is the nearest one of the next row.
function neighbour(square, key) {
  const squares = (row) => [...row.querySelectorAll("a")];
  const row = square.closest("tr");
  const across = squares(row);
  const at = across.indexOf(square);
  if (key !== "ArrowUp" && key !== "ArrowDown")
    return across[{ ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: across.length - 1 }[key]];
  const rows = [...square.closest(".cells").querySelectorAll("tbody tr")];
  const next = rows[rows.indexOf(row) + (key === "ArrowUp" ? -1 : 1)] ?? row;
  const gap = (other) => Math.abs(other.parentNode.cellIndex - square.parentNode.cellIndex);
  return squares(next).sort((first, second) => gap(first) - gap(second))[0];
}

for (const pane of document.querySelectorAll(".cells")) {
  pane.querySelectorAll("a").forEach((square, at) => { square.tabIndex = at ? -1 : 0; });
  pane.addEventListener("keydown", (event) => {
    const square = event.target.closest("a");
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!square || modified || !/^(Arrow.*|Home|End)$/.test(event.key)) return;
    event.preventDefault();
    const next = neighbour(square, event.key) ?? square;
    reveal(next);
    next.focus();
  });
  pane.addEventListener("click", (event) => {
    const square = event.target.closest("a");
    if (!square || event.ctrlKey || event.metaKey || event.shiftKey) return;
    // A browser that follows the link takes the focus out of the grid.
    event.preventDefault();
    go(square.hash.slice(1));
    square.focus();
  });
}

function go(name) {
  location.hash = name;
  show();
}

// The address of the cell that answers the form, and the command that searches in its stead.
function asked(n, k, delta, property, q) {
  const code = `n${n}-k${k}-delta${delta}`;
  const last = Math.floor(delta / k) + Math.floor(delta / (n - k));
  const shape = `${Math.min(k, n - k)}x${Math.max(k, n - k)}`;
  return {
    mds: [code, "minfield"],
    mdp: [`columns-${shape}-column${last}`, "minfield --property mdp"],
    both: [`tradeoff-${code}-column${last}`, `minfield --column ${last}`],
    strongly: [`tradeoff-${code}-strongly-mds`, "minfield --property strongly-mds"],
    complete: [`complete-${code}-complete${last}`, "minfield --property complete-mdp"],
    best: [`best-${code}-q${q}`, `best --q ${q}`],
  }[property];
}

// Open the cell that the form asks for, or return why there is none.
function find() {
  const { property, binary } = form.elements;
  const [n, k, delta, q] = ["n", "k", "delta", "q"].map((name) => form.elements[name].valueAsNumber);
  if (k >= n) return "k must be less than n.";
  if (property.value === "complete" && delta % (n - k)) return "Complete MDP needs n − k to divide δ.";
  const [cell, command] = asked(n, k, delta, property.value, q);
  const name = binary.checked && !binary.disabled ? `${cell}-characteristic-2` : cell;
  const flags = `--n ${n} --k ${k} --delta ${delta}${name === cell ? "" : " --characteristic-2"}`;
  if (!placeOf(name)) return `This atlas has no cell for that. To search: mdsconv ${command} ${flags}`;
  go(name);
  return "";
}

function offerFields() {
  const { property, q, binary } = form.elements;
  q.disabled = q.parentNode.hidden = property.value !== "best";
  binary.disabled = binary.parentNode.hidden = !["mdp", "complete"].includes(property.value);
}

form.hidden = false;
form.addEventListener("change", offerFields);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  say(find());
});

for (const button of document.querySelectorAll("details button"))
  button.addEventListener("click", async () => {
    // The text stays selected, for a browser that denies a local file the clipboard.
    const text = button.nextElementSibling;
    getSelection().selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected";
    }
    setTimeout(() => { button.textContent = "Copy"; }, 1500);
  });

addEventListener("hashchange", show);
addEventListener("load", show);
addEventListener("pageshow", offerFields);
// A phone's keyboard resizes the window too, and the form must then stay where it is.
addEventListener("resize", () => form.contains(document.activeElement) || keepInView());
