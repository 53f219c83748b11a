// @ts-check
// The panel that lists a machine's files.
/** @import { Desk, Panel } from "./desk.js" */
/** @import { Directory } from "../kit/shapes.js" */
import { counted, setText } from "../dom.js";
import { ask, nameField } from "../kit/dialog.js";
import { box, button, element, fileChooser, note, refill } from "../kit/elements.js";
import { size } from "../kit/format.js";
import { storeFiles } from "./uploads.js";

/** @implements {Panel} */
export class FilesPanel {
  #desk;
  #list = element("ul", { id: "file-list", className: "rows" });
  #total = element("span", { className: "quiet" });
  #new = button("New file…", () => this.#create());
  #shown = "";

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    const upload = fileChooser("Upload…", (files) => {
      desk.attempt(() => storeFiles(desk, files.map((file) => ({ path: file.name, file }))));
    }, { id: "upload", multiple: true });
    this.element = element("section", { ariaLabel: "Files" },
      box("toolbar", this.#total, this.#new, upload),
      box("scroller", this.#list),
      element("footer", {}, note("Drop files or a folder here to put them on drive A.")));
  }

  focus() {
    this.#new.focus();
  }

  async refresh() {
    const directory = await this.#desk.remote.files();
    const listed = JSON.stringify(directory);
    if (listed === this.#shown) return;
    this.#shown = listed;
    const { files } = directory;
    setText(this.#total, `${counted(files.length, "file")} · ${size(files.reduce((sum, file) => sum + file.size, 0))}`);
    refill(this.#list, [...files.map((file) => this.#fileRow(file)), ...emptyFolders(directory).map((path) => this.#folderRow(path))]);
  }

  /** @param {Directory["files"][number]} file */
  #fileRow({ path, size: bytes }) {
    const desk = this.#desk;
    return element("li", {},
      button(path, () => desk.attempt(() => desk.edit(path)), { className: "name", ariaLabel: `Open ${path}` }),
      element("span", { className: "quiet" }, size(bytes)),
      element("a", { href: desk.remote.fileLink(path), download: "", ariaLabel: `Download ${path}` }, "Download"),
      this.#deleteButton(path));
  }

  /** @param {string} path */
  #folderRow(path) {
    return element("li", {}, element("span", { className: "name" }, path), element("span", { className: "quiet" }, "empty"), this.#deleteButton(path));
  }

  /** @param {string} path */
  #deleteButton(path) {
    const action = () => this.#desk.remote.removeFile(path);
    const confirm = () => this.#desk.attempt(() => ask({ title: `Delete ${path}?`, yes: "Delete", dangerous: true, action }));
    return button("Delete", confirm, { className: "danger", ariaLabel: `Delete ${path}` });
  }

  #create() {
    const path = nameField("");
    const action = () => this.#desk.remote.writeFile(path.value.trim(), "", { "If-None-Match": "*" });
    this.#desk.attempt(async () => {
      const fields = { "Name, such as main.fth, lib/sort.fth or B:NOTES.TXT": path };
      if (await ask({ title: "New file", fields, yes: "Create", action })) await this.#desk.edit(path.value.trim());
    });
  }
}

/** The other folders show in the paths of what they hold. @param {Directory} directory */
function emptyFolders({ files, folders }) {
  const paths = [...files.map(({ path }) => path), ...folders];
  return folders.map((folder) => `${folder}/`).filter((folder) => !paths.some((path) => path.startsWith(folder)));
}
