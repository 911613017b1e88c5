// Browsers offer the clipboard only over https or on this computer. Elsewhere, a click selects the text.
for (const button of navigator.clipboard ? document.querySelectorAll(".to-copy button") : []) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(button.previousElementSibling.textContent);
    for (const label of document.querySelectorAll(".to-copy [aria-live]")) {
      label.textContent = button.contains(label) ? "Copied" : "Copy";
    }
  });
}
