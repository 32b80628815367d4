// A preview holds only for the file that it was made from.
"use strict";

document.addEventListener("change", ({ target }) => {
  if (target.type === "file") target.form.querySelector("[data-preview]").replaceChildren();
});
