// Draws every `{% chart %}` on a page, and saves it as SVG or as a table. Plotly loads only where there is one.
"use strict";

(() => {
  const plotlyUrl = document.currentScript.dataset.plotly;
  const german = document.documentElement.lang === "de";
  const axis = { gridcolor: "#e8ecf0", linecolor: "#c3ccd4", zerolinecolor: "#9aa6b1", automargin: true, title: { standoff: 8 } };
  const template = {
    layout: {
      font: { family: 'system-ui, "Segoe UI", Roboto, Arial, sans-serif', size: 12, color: "#1c2733" },
      margin: { l: 10, r: 10, t: 28, b: 10 },
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
      separators: german ? ",." : ".,",
      hoverlabel: { namelength: -1 },
      dragmode: false,
      xaxis: axis,
      yaxis: axis,
    },
  };
  const config = { displayModeBar: false, responsive: true, showTips: false };
  let loading;

  function plotly() {
    loading ??= new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: plotlyUrl, onload: resolve, onerror: reject });
      document.head.append(script);
    });
    return loading;
  }

  const documentOf = (figure) => JSON.parse(figure.querySelector("script").textContent);

  async function draw(plot) {
    plot.dataset.state = "drawing";
    await plotly();
    const { data, layout } = documentOf(plot.closest("figure"));
    await Plotly.newPlot(plot, data, { template, ...layout }, config);
    plot.dataset.state = "drawn";
    plot.dispatchEvent(new CustomEvent("chart:drawn", { bubbles: true }));
  }

  // One at a time, from the top, so that the first figure shows at once and the page stays responsive.
  async function drawAll() {
    const plots = [...document.querySelectorAll(".chart .plot:not([data-state])")];
    for (const plot of plots) plot.style.minHeight = `${plot.dataset.height}px`;
    for (const plot of plots) {
      if (plot.dataset.state || !plot.isConnected || plot.closest("details:not([open]), [hidden]")) continue;
      await draw(plot);
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  function csvCell(value) {
    if (value === null) return "";
    if (typeof value === "number") return german ? String(value).replace(".", ",") : String(value);
    const text = String(value).replace(/^(?=\s*[=+\-@]|[\t\r])/, "'"); // never a spreadsheet formula
    return `"${text.replaceAll('"', '""')}"`;
  }

  function download(name, type, content) {
    const href = URL.createObjectURL(new Blob([content], { type }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  // A saved figure leaves the page and its banners behind, so it carries their words with it.
  async function save(figure, kind) {
    const { title, table } = documentOf(figure);
    const name = title.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
    const origin = document.body.dataset.origin;
    if (kind === "table") {
      const rows = origin ? [...table, [], [origin]] : table;
      const lines = rows.map((row) => row.map(csvCell).join(german ? ";" : ","));
      return download(`${name}.csv`, "text/csv", `\ufeff${lines.join("\r\n")}\r\n`);
    }
    const plot = figure.querySelector(".plot");
    const text = (origin ? `${title} (${origin})` : title).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const margin = { ...plot.layout.margin, t: (plot.layout.margin?.t ?? 28) + 44 };
    const layout = { ...plot.layout, margin, title: { text, x: 0.01, y: 0.98, yanchor: "top", font: { size: 13 } } };
    const size = { width: plot.clientWidth, height: plot.clientHeight + 44 };
    const svg = await Plotly.toImage({ data: plot.data, layout }, { format: "svg", imageDataOnly: true, ...size });
    download(`${name}.svg`, "image/svg+xml", svg);
  }

  document.addEventListener("click", ({ target }) => {
    if (target.dataset.save) save(target.closest("figure"), target.dataset.save);
  });
  document.addEventListener("toggle", drawAll, true);
  document.addEventListener("htmx:afterSettle", drawAll);
  document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
    if (target.dataset?.state === "drawn") Plotly.purge(target);
  });
  drawAll();
})();
