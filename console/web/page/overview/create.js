// @ts-check
// Makes a machine, either new or from an export.
/** @import { MachineType } from "../kit/shapes.js" */
import { Remote, objection, previews } from "../kit/daemon.js";
import { ask, nameField } from "../kit/dialog.js";
import { element } from "../kit/elements.js";

const mostPreviews = 200;

/** @param {MachineType[]} types */
export async function createMachine(types) {
  const name = nameField("");
  const type = element("select", {}, ...types.map((type) => new Option(`${type.name}: ${type.summary}`, type.name)));
  const file = element("input", { type: "file", accept: ".forthbay", onchange: () => (type.disabled = Boolean(file.files?.length)) });
  const action = async () => {
    const remote = new Remote(name.value.trim());
    const exported = file.files?.[0];
    if (!exported) return remote.create(type.value);
    // An import would replace a machine of that name.
    const { machines } = await previews(remote.name, mostPreviews);
    if (machines.some((machine) => machine.name === remote.name)) throw objection(`there is already a machine ${remote.name}`);
    return remote.import(exported);
  };
  const fields = { Name: name, Type: type, "Or start from an exported machine": file };
  if (await ask({ title: "New machine", fields, yes: "Create", action })) location.hash = name.value.trim();
}
