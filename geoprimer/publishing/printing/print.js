// Typesets the formulas, and shrinks whatever would scroll on a screen until it fits the paper.
// The title tells the program that reads the PDF how this ended.
document.title = "the formulas were not set";

function shrink(node, room, wanted) {
  if (wanted > room + 0.5) node.style.zoom = (Number(node.style.zoom || 1) * room * 0.99) / wanted;
}

function fit() {
  const width = (node) => node.getBoundingClientRect().width;
  // All are measured before any is changed: each change costs a layout of the whole book.
  const measures = [
    ...[...document.querySelectorAll("div.math > mjx-container")].map((box) => [box.firstChild, width(box), width(box.firstChild)]),
    ...[...document.querySelectorAll("table")].map((table) => [table, width(table.parentElement), width(table)]),
    // Printed columns stay aligned if they can stay legible. Longer lines wrap.
    ...[...document.querySelectorAll(".cell_output pre")].map((pre) => [pre, pre.clientWidth, Math.min(pre.scrollWidth, 1.25 * pre.clientWidth)]),
  ];
  for (const measure of measures) shrink(...measure);
  document.body.classList.add("fitted");
}

async function typeset() {
  const formulas = [...document.querySelectorAll(".math")];
  if (formulas.length) await MathJax.typesetPromise(formulas);
  await Promise.all([...document.images].map((image) => image.complete || new Promise((done) => (image.onload = image.onerror = done))));
  if ([...document.images].some((image) => !image.naturalWidth)) throw new Error("a picture is missing");
  document.body.getBoundingClientRect(); // a font is loaded only when a layout needs it
  await document.fonts.ready;
  fit();
}

window.MathJax = {
  options: { enableMenu: false, enableAssistiveMml: false },
  chtml: { matchFontHeight: false, scale: 1.02 },
  startup: {
    typeset: false,
    pageReady: () => typeset().then(() => (document.title = "typeset"), (error) => (document.title = error.message)),
  },
};
