// Behaviour that any page can ask for with an attribute, and the handling of failed htmx requests.
"use strict";

window.Midline = window.Midline || {};

Midline.showProblem = (message) => {
  const notice = Object.assign(document.createElement("p"), { className: "notice error", textContent: message });
  notice.dataset.problem = "";
  document.querySelector("[data-problem]")?.remove();
  document.getElementById("messages").append(notice);
  notice.scrollIntoView({ block: "nearest" });
};

// Our refusals of scripted requests are one plain sentence; a proxy's are pages of HTML.
Midline.problemOf = (xhr) =>
  xhr.getResponseHeader("Content-Type")?.startsWith("text/plain") ? xhr.responseText : document.body.dataset.offline;

Midline.wasSignedOut = (xhr) => xhr.status === 200 && /\/accounts\/.*[?&]next=/.test(xhr.responseURL);

document.addEventListener("htmx:configRequest", ({ detail }) => {
  detail.headers["X-CSRFToken"] = document.body.dataset.csrf;
  // Polling is no sign that someone is at the screen, so it must not put off the idle time-out.
  if (detail.elt.getAttribute("hx-trigger")?.includes("every")) detail.headers["X-Background"] = "1";
});

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (Midline.wasSignedOut(detail.xhr)) {
    detail.shouldSwap = false;
    location.reload();
  }
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) document.querySelector("[data-problem]")?.remove();
});
document.addEventListener("htmx:responseError", ({ detail }) => Midline.showProblem(Midline.problemOf(detail.xhr)));
document.addEventListener("htmx:sendError", () => Midline.showProblem(document.body.dataset.offline));

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) window.print();
  const copier = target.closest("[data-copy]");
  if (copier) {
    const source = document.getElementById(copier.dataset.copy);
    getSelection().selectAllChildren(source);
    navigator.clipboard?.writeText(source.value ?? source.textContent);
  }
});
