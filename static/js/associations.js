// Conveniences for an association's pages. They all work without this.

// Hand a reminder or a link straight to LINE, WeChat or Zalo, where the phone can.
for (const button of navigator.share ? document.querySelectorAll("[data-share]") : []) {
  button.hidden = false;
  button.addEventListener("click", () => {
    const text = document.querySelector(button.dataset.share).innerText;
    navigator.share({ text }).catch(() => {}); // Closing the share sheet is no error.
  });
}

// An iPhone subscribes to a webcal address, and so follows moved dates; others get the file.
if (/iPhone|iPad|Macintosh/.test(navigator.userAgent) && location.protocol === "https:") {
  for (const link of document.querySelectorAll("[data-feed]")) {
    link.href = link.href.replace(/^https/, "webcal");
  }
}

const zones = document.querySelector("[data-guess-zone] [name=time_zone]");
const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones && here !== "UTC" && [...zones.options].some(({ value }) => value === here)) {
  zones.value = here;
}

// After a session has ended, a tap is answered by the log-in page, which has no row to swap in.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.shouldSwap && !detail.xhr.responseText.includes(`id="${detail.target.id}"`)) {
    detail.shouldSwap = false;
    location.reload();
  }
});
