// htmx fetches the result. This makes sure that an out-of-date one never looks current.
const form = document.getElementById("what-if");

function setState(state) {
  form.dataset.state = state;
  document.getElementById("offline").hidden = state !== "failed";
  if (state === "failed") {
    document.getElementById("result").replaceChildren();
    document.getElementById("brief").textContent = "The result could not be updated.";
  }
}

function markErrors() {
  for (const box of form.querySelectorAll(".lines input")) {
    const error = document.getElementById(`${box.id}_error`);
    box.setAttribute("aria-invalid", error.textContent !== "");
    box.setAttribute("aria-describedby", error.id);
  }
}

if (form) {
  form.addEventListener("input", ({ target }) => {
    if (target.matches(".live")) setState("waiting");
  });

  form.addEventListener("htmx:beforeSwap", ({ detail }) => {
    // Someone who has been signed out is redirected, and the sign-in page is not a result.
    if (detail.xhr.responseURL !== form.action) {
      detail.shouldSwap = false;
      setState("failed");
    }
  });

  form.addEventListener("htmx:afterSwap", () => {
    setState("current");
    markErrors();
    document.getElementById("problems")?.remove();
  });

  for (const failure of ["htmx:responseError", "htmx:sendError", "htmx:timeout"]) {
    form.addEventListener(failure, () => setState("failed"));
  }

  // Enter in an event's amount, or a scenario's name, presses the button beside it.
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.dataset.enter) {
      event.preventDefault();
      document.getElementById(event.target.dataset.enter).click();
    }
  });
}
