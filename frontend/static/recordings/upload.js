// Sends an upload form with a progress bar. After a refusal the form keeps its files and answers.
"use strict";

(() => {
  const MAX_FILE_BYTES = 256 * 2 ** 20;
  const form = document.querySelector("form[data-upload]");
  const input = form.querySelector("input[type=file]");
  const zone = input.closest(".dropzone");
  const problems = form.querySelector("[data-problems]");
  const progress = form.querySelector("[data-progress]");

  function busy(isBusy) {
    progress.hidden = !isBusy;
    form.querySelector("button").disabled = isBusy;
  }

  function refuse(message, url) {
    busy(false);
    problems.hidden = false;
    problems.querySelector("p").textContent = message;
    Object.assign(problems.querySelector("a"), { hidden: !url, href: url ?? "" });
  }

  function finish(xhr) {
    if (Midline.wasSignedOut(xhr)) return refuse(form.dataset.signedOut);
    if (!xhr.getResponseHeader("Content-Type")?.includes("json")) return refuse(Midline.problemOf(xhr));
    const answer = JSON.parse(xhr.responseText);
    if (xhr.status === 202) location.assign(answer.url);
    else refuse(answer.problems.join(" "), answer.url);
  }

  input.addEventListener("dragenter", () => zone.classList.add("over"));
  for (const event of ["dragleave", "drop"]) input.addEventListener(event, () => zone.classList.remove("over"));
  input.addEventListener("change", () => {
    zone.querySelector("[data-chosen]").textContent = [...input.files].map((file) => file.name).join(", ");
  });
  window.addEventListener("pageshow", () => busy(false));

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if ([...input.files].some((file) => file.size > MAX_FILE_BYTES)) return refuse(form.dataset.tooLarge);
    problems.hidden = true;
    busy(true);
    const xhr = new XMLHttpRequest();
    xhr.open("POST", form.action);
    xhr.setRequestHeader("X-Requested-With", "XMLHttpRequest");
    xhr.upload.onprogress = ({ loaded, total }) => (progress.querySelector("progress").value = loaded / total);
    xhr.onload = () => finish(xhr);
    xhr.onerror = () => refuse(document.body.dataset.offline);
    xhr.send(new FormData(form));
  });
})();
