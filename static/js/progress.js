// Keeps a progress page current without reloading it, which would lose a reader's place.

async function update() {
  try {
    const response = await fetch(location.href, { redirect: "manual" });
    if (response.status >= 500) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.querySelector("[data-progress]");
    if (!fresh) return location.reload(); // The work has ended.
    const shown = document.querySelector("[data-progress]");
    if (!shown.contains(document.activeElement)) shown.replaceWith(fresh);
    document.title = page.title;
    document.querySelector("h1").textContent = page.querySelector("h1").textContent;
  } catch {
    // The server is out of reach for now.
  }
  setTimeout(update, 2000);
}

setTimeout(update, 2000);
