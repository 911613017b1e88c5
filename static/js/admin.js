// Select2 replaces each labelled field with controls that have no name. This gives them the field's label.
// jQuery calls this after the admin's own script, which sets Select2 up.
django.jQuery(() => {
  for (const field of document.querySelectorAll("select.admin-autocomplete")) {
    const label = field.labels[0];
    const box = field.nextElementSibling.querySelector("[role=combobox]");
    const chosen = box.querySelector("[role=textbox]");
    label.id = `${field.id}_label`;
    box.setAttribute("aria-labelledby", `${label.id} ${chosen.id}`);
    chosen.setAttribute("aria-label", label.textContent);
    django.jQuery(field).on("select2:open", () => {
      const search = document.querySelector(".select2-container--open .select2-search__field");
      search.setAttribute("aria-label", label.textContent);
      search.focus();
    });
  }
});
