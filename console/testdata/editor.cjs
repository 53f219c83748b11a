// Plays an editor's session. The arguments are the command that starts the adapter.
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const adapter = spawn(process.argv[2], process.argv.slice(3), { stdio: ["pipe", "pipe", "inherit"] });
const client = new DebugClient("", "", "forthbay");
client.defaultTimeout = 60000;
client.connect(adapter.stdout, adapter.stdin);

const thread = { threadId: 1 };
const ask = async (command, args) => (await client.customRequest(command, args)).body;
const type = async (expression) => (await ask("evaluate", { expression, context: "repl" })).result;
const frames = async () => (await ask("stackTrace", thread)).stackFrames;
const names = async () => (await frames()).map((frame) => frame.name);

async function move(command, reason, args = thread) {
  const [{ body }] = await Promise.all([client.waitForEvent("stopped"), ask(command, args)]);
  assert.equal(body.reason, reason, command);
  return body;
}

async function scope(name) {
  const { variablesReference } = (await ask("scopes", { frameId: 1 })).scopes.find((s) => s.name === name);
  const { variables } = await ask("variables", { variablesReference });
  return { variablesReference, ...Object.fromEntries(variables.map((v) => [v.name, v.value])) };
}

async function session() {
  const [, { body: offers }] = await Promise.all([client.waitForEvent("initialized"), client.initializeRequest()]);
  assert.ok(offers.supportsStepBack && offers.supportsDataBreakpoints && offers.supportsDisassembleRequest);
  await client.attachRequest({});
  const { breakpoints } = await ask("setFunctionBreakpoints", { breakpoints: [{ name: "square" }, { name: "sqare" }] });
  assert.deepEqual(breakpoints.map((b) => b.verified), [true, false]);
  assert.match(breakpoints[1].message, /no word or symbol "sqare"/);
  await move("configurationDone", "entry", {});
  assert.equal((await ask("threads")).threads[0].name, "antforth");

  await type("type both");
  await move("continue", "function breakpoint");
  assert.deepEqual(await names(), ["square", "add", "both"]);
  assert.equal((await scope("Data stack"))[0], "3");
  await move("stepIn", "step");
  await move("next", "step");
  assert.equal((await scope("Data stack"))[1], "3");
  await move("stepBack", "step");
  assert.equal((await scope("Data stack"))[1], undefined);
  await move("stepOut", "step");
  assert.equal((await scope("Data stack"))[0], "9");

  const here = (await frames())[0].instructionPointerReference;
  assert.equal((await scope("Registers")).PC, here);
  const { instructions } = await ask("disassemble", { memoryReference: here, instructionOffset: -5, instructionCount: 10 });
  assert.deepEqual([instructions.length, instructions[5].address], [10, here]);
  await move("stepIn", "step", { ...thread, granularity: "instruction" });
  await ask("setFunctionBreakpoints", { breakpoints: [] });
  await ask("setInstructionBreakpoints", { breakpoints: [{ instructionReference: here }] });
  await move("reverseContinue", "instruction breakpoint");
  assert.equal((await scope("Registers")).PC, here);
  await ask("setInstructionBreakpoints", { breakpoints: [] });

  const { dataId } = await ask("dataBreakpointInfo", { name: "total" });
  await ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  assert.match((await move("continue", "step")).description, /the present/);
  assert.match((await move("continue", "data breakpoint")).description, /from 0 .* to 9 /);
  assert.match((await move("continue", "data breakpoint")).description, /from 9 .* to 25 /);
  await move("reverseContinue", "data breakpoint");
  const { memoryReference } = await ask("evaluate", { expression: "total", context: "hover" });
  assert.deepEqual([...Buffer.from((await ask("readMemory", { memoryReference, count: 2 })).data, "base64")], [9, 0]);
  assert.match(await type("who total"), /called by add, called by both/);
  await ask("setDataBreakpoints", { breakpoints: [] });
  await move("continue", "step");

  await move("continue", "step"); // to the end of the line that was typed
  await ask("continue", thread);
  await move("pause", "pause");
  await ask("writeMemory", { memoryReference, data: Buffer.from([1, 1]).toString("base64") });
  const variables = await scope("Variables");
  assert.equal(variables.total, "257 (0x0101)");
  await ask("setVariable", { variablesReference: variables.variablesReference, name: "total", value: "1234" });

  await assert.rejects(type("nonsense"), /there is no command/);
  await assert.rejects(ask("restartFrame", { frameId: 1 }), /no request "restartFrame"/);
  await assert.rejects(ask("nonsense"), /no request "nonsense"/);
  await type("type 1 0 /");
  assert.match((await move("continue", "exception")).text, /division by zero/);
  await client.disconnectRequest();
}

let finished = false;
adapter.on("close", (status) => process.exit(finished && status === 0 ? 0 : 1));
session().then(
  () => { finished = true; },
  (error) => { console.error(error); adapter.kill(); },
);
