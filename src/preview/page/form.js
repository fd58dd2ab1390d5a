// The form for a new device. The server writes the file and judges the answers.

import { find, html } from "./dom.js";
import { Refusal, ask, describe, messageOf } from "./server.js";

/** @typedef {{group: string, name: string, frequency: string}} Preset */

const form = find("#form", HTMLFormElement);
const radios = find("#radios", HTMLElement);
const errors = find("#form-errors", HTMLElement);

/**
 * @param {Element} row
 * @param {string} key
 */
function control(row, key) {
  return /** @type {HTMLInputElement} */ (find(`[data-key=${key}]`, HTMLElement, row));
}

function renumber() {
  [...radios.children].forEach((row, index) => {
    find("legend", HTMLElement, row).textContent = `Radio ${index + 1}`;
    for (const field of row.querySelectorAll("[data-key]")) {
      field.setAttribute("name", `${field.getAttribute("data-key")}-${index}`);
    }
    find(".choice", HTMLElement, row).hidden = index === 0;
    find("button", HTMLElement, row).hidden = radios.children.length === 1;
  });
  find("#together", HTMLElement).hidden = radios.children.length === 1;
}

/** @param {Preset[]} presets */
function addRadio(presets) {
  const row = document.importNode(find("fieldset", HTMLElement, find("#radio", HTMLTemplateElement).content), true);
  const kind = control(row, "preset");
  for (const label of new Set(presets.map(({ group }) => group))) {
    const members = presets.filter(({ group }) => group === label);
    kind.append(html("optgroup", { label }, ...members.map(({ name }) => new Option(name))));
  }
  kind.append(new Option("Something else"));
  kind.addEventListener("change", () => {
    const preset = presets.find(({ name }) => name === kind.value);
    control(row, "name").value = preset?.name ?? "";
    control(row, "frequency").value = preset?.frequency ?? "";
  });
  find("button", HTMLElement, row).addEventListener("click", () => {
    // The next band must not become one of the radio above.
    if (row.nextElementSibling && !control(row, "alternative").checked) {
      control(row.nextElementSibling, "alternative").checked = false;
    }
    row.remove();
    renumber();
    find("#add-radio", HTMLElement).focus();
  });
  radios.append(row);
  renumber();
  return kind;
}

function answers() {
  const data = new FormData(form);
  /**
   * @param {string[]} keys
   * @param {string} suffix
   */
  const texts = (keys, suffix) => Object.fromEntries(keys.map((key) => [key, data.get(key + suffix)]));
  return {
    ...texts(["file", "name", "model", "fcc_id", "ised_id", "applicant", "distance"], ""),
    portable: data.get("use") !== "away",
    extremity: data.get("use") === "extremity",
    rules: data.getAll("rules"),
    together: data.has("together"),
    radios: [...radios.children].map((_, index) => ({
      ...texts(["name", "frequency", "power", "power_unit", "tolerance", "gain"], `-${index}`),
      alternative: data.has(`alternative-${index}`),
    })),
  };
}

/** @param {import("./server.js").Diagnostic[]} diagnostics */
function showErrors(diagnostics) {
  for (const field of form.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
  const items = diagnostics.map((diagnostic, index) => {
    const field = form.querySelector(`[name="${diagnostic.field}"]`);
    field?.setAttribute("aria-invalid", "true");
    field?.setAttribute("aria-describedby", `error-${index}`);
    const names = [field?.closest(".radio")?.firstElementChild, field?.closest("label")?.firstChild];
    const place = names.map((node) => node?.textContent?.trim()).filter(Boolean).join(", ");
    return html("li", { id: `error-${index}` }, `✗ ${place && `${place}: `}${describe([diagnostic])}`);
  });
  errors.replaceChildren(...items);
  /** @type {HTMLElement | null} */ (form.querySelector("[aria-invalid]"))?.focus();
}

/**
 * Shows the form until it has written a file.
 * @returns {Promise<import("./server.js").Saved>}
 */
export async function fillForm() {
  /** @type {Preset[]} */
  const presets = await ask("GET", "presets");
  const start = find("#start", HTMLElement);
  addRadio(presets);
  find("#add-radio", HTMLElement).addEventListener("click", () => addRadio(presets).focus());
  const distance = find("[name=distance]", HTMLInputElement);
  let offered = "";
  for (const use of form.querySelectorAll("[data-distance]")) {
    use.addEventListener("change", () => {
      if (distance.value && distance.value !== offered) return;
      distance.value = offered = use.getAttribute("data-distance") ?? "";
    });
  }
  start.hidden = false;
  find("[name=name]", HTMLElement, form).focus();
  return new Promise((resolve) => {
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const given = answers();
      try {
        if (!given.rules.length) throw new Refusal([{ field: "rules", message: "Choose at least one market.", hint: "" }]);
        resolve(await ask("POST", "file", given));
        start.hidden = true;
      } catch (error) {
        showErrors(error instanceof Refusal ? error.diagnostics : [{ message: messageOf(error), hint: "" }]);
      }
    });
  });
}
