// Leads from a point in a figure to its recording, and fits the figures to the printed page.
"use strict";

document.addEventListener("chart:drawn", ({ target }) => {
  target.on("plotly_click", ({ points }) => {
    const link = points[0].data.meta?.link;
    if (link) location.assign(link);
  });
});

addEventListener("beforeprint", () => {
  for (const svg of document.querySelectorAll(".plot .main-svg")) {
    svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  }
});

addEventListener("afterprint", () => {
  for (const svg of document.querySelectorAll(".plot .main-svg")) svg.removeAttribute("viewBox");
});
