// Chooses what the page shows, from who the user is and the machine named after "#".
import { access, explain, get, request } from "./api.js";
import { byId, sentence } from "./dom.js";
import { setUser } from "./kit/shelf.js";
import { followKeyboard } from "./kit/viewport.js";
import { confirmSignOut, isLink, offerLink, useLink } from "./links.js";
import * as list from "./list.js";
import * as machine from "./machine.js";
import * as overview from "./overview/overview.js";

const retryDelay = 2000;

let retry;
let byLink = false;

async function start() {
  clearTimeout(retry);
  let identity;
  let problem = "";
  try {
    identity = await get("session");
    if (isLink()) {
      problem = await useLink(identity.person ?? identity.user);
      identity = await get("session");
      history.replaceState(null, "", `#${identity.home ?? ""}`);
    }
  } catch {
    identity = undefined;
    retry = setTimeout(start, retryDelay);
  }
  byId("offline").hidden = Boolean(identity);
  if (!identity) return;

  setUser(identity.user);
  byId("user").textContent = identity.signedIn ? (identity.person ?? identity.user) : "";
  byLink = identity.byLink;
  byId("add-device").hidden = !identity.home;
  byId("sign-out").hidden = !identity.signedIn;
  byId("offer-sign-in").hidden = identity.signedIn || !identity.canSignIn;
  byId("stay-anonymous").hidden = !identity.user;
  // People open their link again after it has signed them in.
  if (identity.signedIn || (identity.user && !problem)) showBay();
  else showSignIn(problem || (identity.canSignIn ? "" : "This daemon has no users yet."));
}

function showBay() {
  byId("sign-in").hidden = true;
  byId("bay").hidden = false;
  list.start();
  route();
}

function showSignIn(problem) {
  list.stop();
  machine.close();
  overview.close();
  byId("bay").hidden = byId("offer-sign-in").hidden = true;
  byId("sign-in").hidden = false;
  byId("sign-in-problem").textContent = problem;
  byId("token").focus();
}

function route() {
  if (byId("bay").hidden) return;
  const name = location.hash.slice(1);
  list.select(name);
  if (name && !name.startsWith("/")) {
    overview.close();
    machine.open(name);
  } else {
    machine.close();
    overview.open(name);
    if (matchMedia("(hover: hover)").matches) byId("filter").focus();
  }
}

byId("sign-in").addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    await request("POST", "session", { body: byId("token").value });
    byId("token").value = "";
    start();
  } catch (error) {
    byId("sign-in-problem").textContent = sentence(explain(error));
    byId("token").select();
  }
});

byId("sign-out").addEventListener("click", async () => {
  if (byLink && !(await confirmSignOut())) return;
  list.stop();
  machine.close();
  overview.close();
  // If this fails, start shows that the user is still signed in.
  await request("DELETE", "session").catch(() => {});
  start();
});

// The list of machines says when the daemon does not answer.
byId("add-device").addEventListener("click", () => offerLink().catch(() => {}));
byId("offer-sign-in").addEventListener("click", () => showSignIn(""));
byId("stay-anonymous").addEventListener("click", start);
access.addEventListener("unauthorized", start);
addEventListener("hashchange", () => (isLink() ? start() : route()));
followKeyboard();
start();
