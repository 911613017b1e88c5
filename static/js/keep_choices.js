// Keeps a form's choices while its user follows a link that leads back to it. Sending the form forgets them.

const form = document.querySelector("[data-keep-choices]");
const key = `choices ${location.pathname}`;
const choices = JSON.parse(sessionStorage.getItem(key) ?? "{}");

for (const [name, value] of Object.entries(choices)) {
  const field = form.elements.namedItem(name);
  if (field?.type === "checkbox") field.checked = value;
  else if (field) field.value = value;
}

form.addEventListener("change", ({ target }) => {
  choices[target.name] = target.type === "checkbox" ? target.checked : target.value;
  sessionStorage.setItem(key, JSON.stringify(choices));
});
form.addEventListener("submit", () => sessionStorage.removeItem(key));
