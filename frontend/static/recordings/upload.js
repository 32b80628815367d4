// Sends an upload form with a progress bar. After a refusal the form keeps its files and answers.
"use strict";

(() => {
  const form = document.querySelector("form[data-upload]");
  const input = form.querySelector("input[type=file]");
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

  input.addEventListener("change", () => {
    form.querySelector("[data-chosen]").textContent = [...input.files].map((file) => file.name).join(", ");
  });
  window.addEventListener("pageshow", () => busy(false));

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if ([...input.files].some((file) => file.size > Midline.MAX_FILE_BYTES)) return refuse(form.dataset.tooLarge);
    problems.hidden = true;
    busy(true);
    try {
      const showShare = (share) => (progress.querySelector("progress").value = share);
      const answer = await Midline.send(form.action, new FormData(form), showShare);
      if (answer.problems.length) refuse(answer.problems.join(" "), answer.url);
      else location.assign(answer.url);
    } catch (error) {
      refuse(error.message);
    }
  });
})();
