// The links always say what the options show, also after the browser has restored a form.
const options = document.getElementById("options");

function applyOptions() {
  const chosen = new URLSearchParams([...new FormData(options)].filter(([, value]) => value));
  for (const link of document.querySelectorAll(".formats a")) link.search = chosen;
}

options.addEventListener("change", applyOptions);
window.addEventListener("pageshow", applyOptions);
