"use strict";

// The forms for a material and a mix: fields that follow the kind, and lists that grow.
{
  const form = document.getElementById("product");
  const changed = () => form.dispatchEvent(new Event("input"));
  const isFilled = (part) => [...part.querySelectorAll("input, select")].some((box) => box.value && box.value !== "unknown");

  // What holds a value stays in sight, since it will be saved.
  const showWhatIsNeeded = () => {
    if (!form.elements.kind) return;
    const kind = form.elements.kind.value || "coating";
    const source = form.elements.source.value;
    for (const part of form.querySelectorAll("[data-kinds], [data-sources]")) {
      const needed = (part.dataset.kinds ?? part.dataset.sources).split(" ").some((word) => word === kind || word === source);
      part.hidden = !needed && !isFilled(part) && !part.contains(document.activeElement);
    }
    document.getElementById("ingredients").hidden = source !== "manufacturer";
  };

  const list = form.querySelector("[data-rows] .list");
  let nextNumber = Math.max(-1, ...[...list.children].map((row) => Number(row.dataset.row.slice(4)))) + 1;
  const addRow = () => {
    const blank = form.querySelector("[data-rows] template").innerHTML;
    list.insertAdjacentHTML("beforeend", blank.replaceAll("row-NUMBER", `row-${nextNumber++}`));
    return list.lastElementChild;
  };

  form.addRow = addRow; // for sheets.js

  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-row]")) addRow().querySelector("input").focus();
    if (target.matches("[data-remove-row]")) {
      target.closest(".row").remove();
      form.querySelector("[data-add-row]").focus();
      changed();
    }
  });

  form.addEventListener("input", ({ target }) => {
    if (target.name === "ratio") for (const box of list.querySelectorAll("[name$=-parts]")) box.value = "";
    else if (target.name?.endsWith("-parts")) form.elements.ratio.value = "";
    showWhatIsNeeded();
  });

  showWhatIsNeeded();
}
