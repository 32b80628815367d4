// The signal plot's buttons, and filling the correction form by clicking in the plot.
"use strict";

(() => {
  const plot = () => document.querySelector("#signals .plot");

  document.addEventListener("click", ({ target }) => {
    const { zoom, shift } = target.dataset;
    if (!(zoom || shift) || plot().dataset.state !== "drawn") return;
    const { range, minallowed, maxallowed } = plot().layout.xaxis;
    const width = Math.min(Math.max((range[1] - range[0]) * (zoom ?? 1), 0.5), maxallowed - minallowed);
    const wanted = (range[0] + range[1] - width) / 2 + width * (shift ?? 0);
    const start = Math.min(Math.max(wanted, minallowed), maxallowed - width);
    Plotly.relayout(plot(), { "xaxis.range": [start, start + width] });
  });

  function connect(form) {
    const needs = JSON.parse(document.getElementById("correction-needs").textContent);
    const fields = form.elements;
    const times = () => needs[fields.kind.value].filter((name) => name !== "side");
    let next;

    function aimAt(name) {
      next = name;
      for (const time of ["t", "start", "end"]) fields[time].classList.toggle("next", time === name);
    }

    function showNeeded() {
      for (const name of ["t", "side", "start", "end"]) {
        fields[name].required = needs[fields.kind.value].includes(name);
        fields[name].closest(".field").hidden = !fields[name].required;
      }
      aimAt(times()[0]);
    }

    fields.kind.addEventListener("change", showNeeded);
    form.addEventListener("focusin", ({ target }) => times().includes(target.name) && aimAt(target.name));
    plot().on("plotly_click", ({ points: [point] }) => {
      form.closest("details").open = true;
      fields[next].value = point.x.toLocaleString(document.documentElement.lang, { maximumFractionDigits: 2, useGrouping: false });
      if (next === "t" && point.data.meta) fields.side.value = point.data.meta;
      aimAt(times()[(times().indexOf(next) + 1) % times().length]);
    });
    showNeeded();
  }

  document.addEventListener("chart:drawn", ({ target }) => {
    const form = document.getElementById("correction");
    if (form && target === plot()) connect(form);
  });
})();
