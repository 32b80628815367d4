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

Midline.MAX_FILE_BYTES = 256 * 2 ** 20;

// Posts a FormData. Gives the answer, parsed if it is JSON, or fails with a sentence for the user.
Midline.send = (url, body, onProgress) =>
  new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open("POST", url);
    xhr.setRequestHeader("X-Requested-With", "XMLHttpRequest");
    xhr.setRequestHeader("X-CSRFToken", document.body.dataset.csrf);
    xhr.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
    xhr.onerror = () => reject(new Error(document.body.dataset.offline));
    xhr.onload = () => {
      if (Midline.wasSignedOut(xhr)) reject(new Error(document.body.dataset.signedOut));
      else if (xhr.getResponseHeader("Content-Type")?.includes("json")) resolve(JSON.parse(xhr.responseText));
      else if (xhr.status === 200) resolve(xhr.responseText);
      else reject(new Error(Midline.problemOf(xhr)));
    };
    xhr.send(body);
  });

for (const name of ["dragenter", "dragleave", "drop"]) {
  document.addEventListener(name, ({ target }) => target.closest?.(".dropzone")?.classList.toggle("over", name === "dragenter"));
}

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
