// Watches Tab go through a page, and notes what would stop somebody who has only a keyboard.
// Gives the number of presses that should be enough; `tabbing.report()` then gives the problems.
() => {
  const CONTROLS = "a[href], button, input, select, textarea, summary, [tabindex], [role=button], [role=link]";
  const isShown = (each) => each.checkVisibility({ visibilityProperty: true }) && !each.closest("[aria-hidden=true]");
  const scrolls = (each) => each.scrollWidth > each.clientWidth + 1 && /auto|scroll/.test(getComputedStyle(each).overflowX);
  const name = (each) => each.outerHTML.replace(/\s+/g, " ").slice(0, 140);
  const controls = [...document.querySelectorAll(CONTROLS)].filter(
    (each) => isShown(each) && !each.matches(":disabled, [tabindex='-1']:not(a, button, input, select, textarea)"),
  );
  const reached = new Set(), problems = new Set();
  let last = null;

  function isOnTop(control) {
    return [...control.getClientRects()].some((box) => {
      const left = Math.max(box.left, 0), right = Math.min(box.right, innerWidth);
      const top = Math.max(box.top, 0), bottom = Math.min(box.bottom, innerHeight);
      return left < right && top < bottom && control.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
    });
  }

  // Up the page is in order only towards the right.
  const goesBack = (from, to) => to.bottom <= from.top && to.right < from.right - 1;

  function arrived() {
    const control = document.activeElement;
    if (control === document.body || reached.has(control)) return;
    reached.add(control);
    const style = getComputedStyle(control);
    if (style.outlineStyle === "none" || !parseFloat(style.outlineWidth)) problems.add(`no focus ring: ${name(control)}`);
    if (!isOnTop(control)) problems.add(`focus is out of sight: ${name(control)}`);
    if (last && goesBack(last.getBoundingClientRect(), control.getBoundingClientRect())) problems.add(`out of order: ${name(control)}`);
    last = control;
  }

  // A group of radio buttons is one stop, and the arrow keys do the rest.
  const wasReached = (control) =>
    reached.has(control) || (control.type === "radio" && [...reached].some((each) => each.name === control.name));

  function report() {
    removeEventListener("keydown", arrived, true);
    const missed = controls.find((each) => !wasReached(each));
    if (missed) problems.add(`Tab never reaches ${name(missed)}`);
    for (const each of document.querySelectorAll("body *")) {
      if (scrolls(each) && !reached.has(each) && !controls.some((control) => each.contains(control))) {
        problems.add(`scrolls, but cannot be focused: ${name(each)}`);
      }
    }
    return [...problems];
  }

  // Start from the top, wherever the page has put the focus.
  const start = Object.assign(document.createElement("span"), { tabIndex: -1 });
  document.body.prepend(start);
  start.focus();
  start.remove();
  addEventListener("keydown", arrived, true);
  window.tabbing = { report };
  // Each part of a date, and its calendar, is a stop.
  return controls.length + 1 + 3 * controls.filter((each) => each.type === "date").length;
}
