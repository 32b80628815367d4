// Lists a folder's recordings, and uploads them row by row, so that one bad file does not stop the rest.
"use strict";

(() => {
  const page = document.getElementById("folder");
  const zone = page.querySelector(".dropzone");
  const progress = page.querySelector("[data-progress]");
  const unread = page.querySelector("[data-unread]");
  const assign = page.querySelector("[data-assign]");
  const isLitter = (path) => /(^|\/)(\.|~\$|__MACOSX|thumbs\.db$|desktop\.ini$)/i.test(path);
  let files = new Map();

  function send(url, fields) {
    const body = new FormData();
    for (const [name, value] of fields) body.append(name, value);
    return Midline.send(url, body);
  }

  async function filesUnder(entry) {
    if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...settle) => entry.file(...settle))]];
    const reader = entry.createReader();
    const found = [];
    for (;;) {
      const batch = await new Promise((...settle) => reader.readEntries(...settle));
      if (!batch.length) return found;
      for (const child of batch) found.push(...(await filesUnder(child)));
    }
  }

  async function list(chosen) {
    const mine = (files = new Map(chosen.filter(([path]) => !isLitter(path))));
    const bar = Object.assign(progress.querySelector("progress"), { value: 0, max: mine.size || 1 });
    const seen = [];
    const complain = (textContent) => unread.append(Object.assign(document.createElement("p"), { className: "notice error", textContent }));
    progress.hidden = false;
    unread.replaceChildren();
    assign.replaceChildren();
    for (const [path, file] of mine) {
      try {
        if (file.size > Midline.MAX_FILE_BYTES) throw new Error(page.dataset.tooLarge);
        seen.push(["seen", await send(page.dataset.peek, [["path", path], ["file", file]])]);
      } catch (error) {
        complain(`${path}: ${error.message}`);
      }
      if (files !== mine) return; // another folder was dropped meanwhile
      bar.value += 1;
    }
    await send(location.pathname, seen).then((table) => (assign.innerHTML = table), (error) => complain(error.message));
    progress.hidden = true;
  }

  async function upload(form, row) {
    const inputs = [...row.querySelectorAll("[name]")];
    const state = row.querySelector("[data-state]");
    if (!inputs[0].value) return;
    if (inputs.some((input) => !input.value)) return void (state.textContent = form.dataset.incomplete);
    state.textContent = form.dataset.sending;
    try {
      const fields = [...inputs, form.elements.condition, form.elements.test].map(({ name, value }) => [name, value]);
      const chosen = [...row.querySelectorAll("[data-path]")].map(({ dataset }) => ["file", files.get(dataset.path)]);
      const answer = await send(form.action, [...fields, ...chosen]);
      if (answer.problems.length) throw new Error(answer.problems.join(" "));
      delete row.dataset.candidate;
      for (const input of inputs) input.disabled = true;
      htmx.ajax("GET", `${answer.url}state/`, { source: state, target: state });
    } catch (error) {
      state.replaceChildren(Object.assign(document.createElement("p"), { className: "notice error", textContent: error.message }));
    }
  }

  page.addEventListener("change", ({ target }) => {
    if (target.type === "file") list([...target.files].map((file) => [file.webkitRelativePath || file.name, file]));
  });
  zone.addEventListener("dragover", (event) => event.preventDefault());
  zone.addEventListener("drop", async (event) => {
    event.preventDefault();
    const items = [...event.dataTransfer.items].filter(({ kind }) => kind === "file");
    const dropped = items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
    const found = await Promise.all(dropped.map(([entry, file]) => (entry ? filesUnder(entry) : [[file.name, file]])));
    list(found.flat());
  });
  assign.addEventListener("submit", async (event) => {
    event.preventDefault();
    const form = event.target;
    const warn = (leaving) => leaving.preventDefault();
    window.addEventListener("beforeunload", warn);
    form.querySelector("button").disabled = true;
    for (const row of form.querySelectorAll("[data-candidate]")) await upload(form, row);
    form.querySelector("button").disabled = false;
    window.removeEventListener("beforeunload", warn);
  });
})();
