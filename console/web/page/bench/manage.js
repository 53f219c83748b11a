// @ts-check
// The panel for a machine as a whole: its snapshots, copies, export, import and deletion.
/** @import { Desk, Panel } from "./desk.js" */
/** @import { Snapshot } from "../kit/shapes.js" */
import { offer } from "../kit/daemon.js";
import { ask, nameField } from "../kit/dialog.js";
import { box, button, element, fileChooser, note, refill } from "../kit/elements.js";
import { moment, size } from "../kit/format.js";
import { fork } from "./fork.js";

/** @implements {Panel} */
export class ManagePanel {
  #desk;
  #list = element("ul", { id: "snapshots", className: "rows" });
  #none = note("A snapshot keeps the machine as it is now, under a name that you can return to.");
  #take = button("Take a snapshot…", () => this.#takeSnapshot(), { id: "take-snapshot" });
  #fork;
  #forAdmins;
  #shown = "";
  /** @type {boolean | undefined} */
  #mayCreate;

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    const { remote } = desk;
    const download = element("a", { id: "export", className: "button", href: remote.exportLink, download: "" }, "Export");
    this.#fork = choice("Make a copy that goes its own way.", button("Fork…", () => fork(remote), { id: "fork" }));
    this.#forAdmins = [
      choice("Replace it with an exported machine.", fileChooser("Import…", ([file]) => this.#import(file), { id: "import" })),
      choice("Remove it for good, with its history.", button("Delete…", () => this.#delete(), { id: "delete", className: "danger" })),
    ];
    for (const row of [this.#fork, ...this.#forAdmins]) row.hidden = true;
    const choices = element("ul", { className: "rows choices" }, choice("Download the whole machine as one file.", download), this.#fork, ...this.#forAdmins);
    this.element = element("section", { ariaLabel: "Manage" }, box("scroller",
      box("toolbar", element("h2", {}, "Snapshots"), this.#take), this.#none, this.#list,
      box("toolbar", element("h2", {}, "This machine")), choices));
  }

  focus() {
    this.#take.focus();
  }

  async refresh() {
    for (const row of this.#forAdmins) row.hidden = this.#desk.machine.role !== "admin";
    this.#mayCreate ??= (await offer()).mayCreate;
    this.#fork.hidden = !this.#mayCreate;
    const snapshots = await this.#desk.remote.snapshots();
    const listed = JSON.stringify(snapshots);
    if (listed === this.#shown) return;
    this.#shown = listed;
    this.#none.hidden = snapshots.length > 0;
    refill(this.#list, snapshots.reverse().map((snapshot) => this.#row(snapshot)));
  }

  /** @param {Snapshot} snapshot */
  #row({ tag, taken, size: bytes, kept }) {
    const desk = this.#desk;
    const restore = async () => {
      await desk.remote.restoreSnapshot(tag);
      desk.console.say(`Restored ${tag}. Undo takes that back.`);
    };
    const remove = () => ask({
      title: `Remove the snapshot ${tag}?`, text: "This cannot be undone.", yes: "Remove", dangerous: true,
      action: () => desk.remote.removeSnapshot(tag),
    });
    return element("li", {},
      element("span", { className: "name" }, tag),
      element("span", { className: "quiet" }, `${moment(taken)} · ${size(bytes)}${kept ? " · kept" : ""}`),
      button("Restore", () => desk.attempt(restore), { ariaLabel: `Restore ${tag}` }),
      button("Remove", () => desk.attempt(remove), { className: "danger", ariaLabel: `Remove ${tag}`, disabled: kept && desk.machine.role !== "admin" }));
  }

  #takeSnapshot() {
    const tag = nameField("");
    const action = () => this.#desk.remote.takeSnapshot(tag.value.trim());
    this.#desk.attempt(() => ask({ title: "Take a snapshot", fields: { "Name, such as working": tag }, yes: "Take it", action }));
  }

  /** @param {File | undefined} file */
  #import(file) {
    if (!file) return;
    const { remote } = this.#desk;
    const title = `Replace ${remote.name} with ${file.name}?`;
    this.#desk.attempt(() => ask({ title, text: "Undo brings the present machine back.", yes: "Import", action: () => remote.import(file) }));
  }

  async #delete() {
    const { remote } = this.#desk;
    const text = "Its files, snapshots and history go with it. This cannot be undone.";
    if (await ask({ title: `Delete ${remote.name}?`, text, yes: "Delete", dangerous: true, action: () => remote.delete() })) location.hash = "";
  }
}

/**
 * @param {string} text
 * @param {HTMLElement} control
 */
const choice = (text, control) => element("li", {}, element("span", {}, text), control);
