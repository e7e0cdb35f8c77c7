"use strict";

// Data sheets: one sheet's proposals and picture on the material form, the binder's drop box, and copying a request.
{
  const takeDrops = (box, take) => {
    const carriesFile = (event) => event.dataTransfer.types.includes("Files");
    document.addEventListener("dragover", (event) => {
      if (!carriesFile(event)) return;
      event.preventDefault();
      box.parentElement.classList.add("dropping");
    });
    document.addEventListener("dragleave", () => box.parentElement.classList.remove("dropping"));
    document.addEventListener("drop", (event) => {
      if (!carriesFile(event)) return;
      event.preventDefault();
      box.parentElement.classList.remove("dropping");
      take(event.dataTransfer.files);
    });
  };

  const onMaterialForm = (form, proposals) => {
    const list = form.querySelector("[data-rows] .list");
    const fileBox = form.elements.data_sheet;
    const compare = () => document.getElementById("changes").dispatchEvent(new Event("compare"));
    const putInForm = new Map();
    let isInUse = !fileBox;

    const showPictureBeside = () => {
      form.querySelector(":scope > .pages")?.remove();
      const pages = proposals.querySelector(".pages");
      if (pages) form.prepend(pages);
    };
    const say = (textContent) => {
      proposals.replaceChildren(Object.assign(document.createElement("p"), { textContent }));
      showPictureBeside();
    };
    // A new version keeps its product's name.
    const keepTheName = () => {
      const name = form.elements.material.value;
      for (const tick of proposals.querySelectorAll("[data-field=material]")) if (name && name !== tick.value) tick.checked = false;
    };

    const rowOf = ({ cas, name }) =>
      [...list.children].find((row) => {
        const boxes = row.querySelectorAll("input");
        return boxes[0].value === cas && boxes[1].value === name;
      });

    const showMark = (link) => {
      const mark = document.getElementById(link.hash.slice(1));
      const view = mark.closest(".scroll");
      view.querySelector(".shown")?.classList.remove("shown");
      mark.classList.add("shown");
      const [at, box] = [mark, view].map((each) => each.getBoundingClientRect());
      view.scrollBy(at.left - box.left - (box.width - at.width) / 2, at.top - box.top - Math.min(box.height, innerHeight - box.top) / 3);
    };

    const readSheet = async () => {
      const [file] = fileBox.files;
      putInForm.clear();
      if (!file) return say("");
      say(`Reading ${file.name}…`);
      const body = new FormData();
      body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
      body.append("data_sheet", file);
      const html = await fetch(proposals.dataset.from, { method: "POST", body, redirect: "manual" }).then((answer) => answer.ok && answer.text(), () => "");
      if (file !== fileBox.files[0]) return;
      if (!html) return say("The sheet could not be sent to be read. Type the figures in below.");
      proposals.innerHTML = html;
      isInUse = true;
      showPictureBeside();
      keepTheName();
    };

    const useIngredients = (ticks) => {
      // What the plant has answered for a chemical stays with it.
      const boxes = (row) => [...row.querySelectorAll("input, select")];
      const keyOf = (cas, name) => (/^\d/.test(cas) ? cas : name);
      const answers = new Map([...list.children].map(boxes).map(([cas, name, , ...rest]) => [keyOf(cas.value, name.value), rest.map((box) => box.value)]));
      list.replaceChildren();
      for (const { dataset, value } of ticks) {
        const [cas, name, share, ...rest] = boxes(form.addRow());
        [cas.value, name.value, share.value] = [dataset.cas, dataset.name, value];
        answers.get(keyOf(dataset.cas, dataset.name))?.forEach((answer, index) => (rest[index].value = answer));
      }
    };

    const useTicked = () => {
      // A figure that came from the sheet and has been unticked since goes out of the form again.
      for (const [field, value] of putInForm) if (field !== "material" && form.elements[field].value === value) form.elements[field].value = "";
      putInForm.clear();
      for (const { dataset, value } of proposals.querySelectorAll("[data-field]:checked")) putInForm.set(dataset.field, value);
      for (const [field, value] of putInForm) form.elements[field].value = value;
      const ingredients = proposals.querySelectorAll("[data-cas]:checked");
      if (ingredients.length) useIngredients(ingredients);
      // An earlier version's VOC by weight would otherwise overrule the new sheet's figures unseen.
      const left = [...form.querySelectorAll("#figures input")].filter((box) => box.value && !putInForm.has(box.name));
      const caution = left.length ? ` These are not from this sheet, so check or clear them: ${left.map((box) => box.labels[0].textContent).join("; ")}.` : "";
      proposals.querySelector("[role=status]").textContent = `Put into the form below.${caution}`;
      form.dispatchEvent(new Event("input"));
      compare();
    };

    proposals.addEventListener("focusin", ({ target }) => {
      const link = target.closest("li")?.querySelector("[data-mark]");
      if (link) showMark(link);
    });
    form.addEventListener("click", (event) => {
      const { target } = event;
      if (target.matches("[data-use-ticked]")) useTicked();
      if (target.matches("[data-remove-row]") && isInUse) compare();
      if (target.matches("[data-mark]")) {
        event.preventDefault();
        showMark(target);
      }
      if (target.matches("[data-enlarge]")) target.setAttribute("aria-pressed", target.closest(".pages").classList.toggle("enlarged"));
      if (target.dataset.field) for (const rival of proposals.querySelectorAll(`[data-field=${target.dataset.field}]`)) rival.checked &&= rival === target;
      // In the binder the form starts out filled, so it follows each tick.
      if (!fileBox && target.matches("#proposals [type=checkbox]")) useTick(target);
    });
    form.addEventListener("change", ({ target }) => isInUse && !proposals.contains(target) && target !== fileBox && compare());

    if (fileBox) {
      fileBox.addEventListener("change", readSheet);
      takeDrops(proposals.closest(".drop"), (files) => {
        if (files.length !== 1) return say("Drop one data sheet at a time here, or many in the binder.");
        fileBox.files = files;
        readSheet();
      });
    } else {
      showPictureBeside();
      // The form may differ from the proposals: it keeps a material's name, and comes back as it was sent.
      for (const tick of proposals.querySelectorAll("[type=checkbox]")) {
        tick.checked = tick.dataset.field ? form.elements[tick.dataset.field].value === tick.value : Boolean(rowOf(tick.dataset));
      }
      addEventListener("load", compare);
    }

    function useTick({ dataset, value, checked }) {
      if (dataset.field) {
        const box = form.elements[dataset.field];
        if (checked || box.value === value) box.value = checked ? value : "";
      } else if (checked) {
        const [cas, name, share] = form.addRow().querySelectorAll("input");
        [cas.value, name.value, share.value] = [dataset.cas, dataset.name, value];
      } else {
        rowOf(dataset)?.remove();
      }
      form.dispatchEvent(new Event("input"));
      compare();
    }
  };

  const onBinder = (form) => {
    const MOST_FILES = 100;
    const send = () => {
      const tooMany = form.elements.sheets.files.length > MOST_FILES;
      form.querySelector("[role=status]").textContent = tooMany ? `That is more than ${MOST_FILES} files. Put them in a zip.` : "Sending…";
      return !tooMany;
    };
    form.addEventListener("submit", (event) => send() || event.preventDefault());
    takeDrops(form, (files) => {
      form.elements.sheets.files = files;
      form.requestSubmit();
    });
  };

  // A plant's own network is often plain HTTP, where the clipboard's newer interface is not offered.
  const copy = async (button) => {
    const text = document.getElementById(button.dataset.copy);
    text.select();
    const isCopied = await navigator.clipboard?.writeText(text.value).then(() => true, () => false) || document.execCommand("copy");
    button.nextElementSibling.textContent = isCopied ? "Copied." : "It is selected: press Ctrl+C.";
  };

  const proposals = document.getElementById("proposals");
  if (proposals) onMaterialForm(document.getElementById("product"), proposals);
  const binder = document.getElementById("binder-drop");
  if (binder) onBinder(binder);
  for (const button of document.querySelectorAll("[data-copy]")) button.addEventListener("click", () => copy(button));
}
