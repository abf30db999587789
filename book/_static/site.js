// The static site: explorers step through stored frames. This is no module, since a file:// page cannot load one.
{
  const root = document.documentElement.dataset.content_root;
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // A slider or a list in place of the still one. `show` sets it to a stop.
  function makeControl(row, { texts }, moved) {
    const [label, still, readout] = row.children;
    const input = readout ? element("input", { type: "range", max: texts.length - 1 }) : element("select");
    if (!readout) input.append(...texts.map((text, stop) => new Option(text, stop)));
    input.ariaLabel = label.textContent;
    input.addEventListener("input", () => moved(Number(input.value)));
    still.replaceWith(input);
    return (stop) => {
      input.value = stop;
      if (readout) readout.textContent = input.ariaValueText = texts[stop];
    };
  }

  function makeExplorer(panel, { controls, pictures, failures }) {
    const image = panel.closest(".cell_output").querySelector("img");
    const starts = controls.map((control) => control.start);
    const stored = { ...pictures, ...failures };
    const count = Object.keys(stored).length;
    const combine = count === controls.reduce((product, { texts }) => product * texts.length, 1);
    const failure = element("p", { className: "gp-note gp-failure", role: "alert", hidden: true });
    const fail = (text) => Object.assign(failure, { textContent: text ?? "", hidden: !text });
    const still = image.src; // sharper than a frame
    let setting = starts;

    const shows = [...panel.children].map((row, place) => makeControl(row, controls[place], (stop) => {
      const wanted = setting.with(place, stop);
      setting = wanted in stored ? wanted : starts.with(place, stop);
      shows.forEach((show, place) => show(setting[place]));
      fail(failures[setting]);
      if (!(setting in pictures)) return;
      image.src = image.parentElement.href = `${setting}` === `${starts}` ? still : `${root}_frames/${pictures[setting]}`;
    }));
    shows.forEach((show, place) => show(starts[place]));
    image.addEventListener("error", () => fail("This picture could not be loaded."));

    const how = combine ? "" : " Moving one control puts the others back.";
    panel.append(element("p", { className: "gp-note", textContent: `Reduced form: ${count} stored pictures.${how}` }), failure);
    panel.classList.replace("gp-still", "gp-stored");
  }

  const explorers = JSON.parse(document.getElementById("gp-explorers").textContent);
  const panels = document.querySelectorAll(".gp-still:not(.gp-form)");
  explorers.forEach((explorer, number) => makeExplorer(panels[number], explorer));

  for (const form of document.querySelectorAll(".gp-form")) {
    form.append(element("p", { className: "gp-note", textContent: "Only the live book takes your files. This shows the samples." }));
  }

  // From a file:// page a link would only show the notebook's text. So each is there as a script too, which calls this.
  window.geoprimerSave = (download, text) => element("a", { download, href: URL.createObjectURL(new Blob([text])) }).click();
  for (const link of document.querySelectorAll('a[href*="_sources/"][href$=".ipynb"]')) {
    link.download = "";
    if (location.protocol === "file:") link.addEventListener("click", (event) => {
      event.preventDefault();
      document.head.append(element("script", { src: `${link.href}.js` }));
    });
  }

  // The search would fetch each page that it finds, to quote from it.
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
}
