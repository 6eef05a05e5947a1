// The requests to the server, which keeps all state.

// call sends a file as it is and any other body as JSON. It throws the server's own words.
export async function call(method, path, body, signal) {
	const request = {method, signal, body: body instanceof Blob ? body : JSON.stringify(body)};
	const response = await fetch(`api/${path}`, request).catch(() => {
		throw signal?.reason ?? new Error("Restock does not answer. Is `restock serve` still running?");
	});
	if (!response.ok) {
		throw new Error(await response.text());
	}
	return response.json();
}

export const setup = await call("GET", "setup");
export const state = await call("GET", "state");
// The draft is what the user has typed and chosen. The server is sent only what differs from the last copy they shared.
export const draft = state.draft;
let shared = structuredClone(draft);

export const settingOf = name => setup.settings.find(setting => setting.name === name);
export const titleOf = name => settingOf(name).title || name[0].toUpperCase() + name.slice(1).replaceAll("-", " ");

// worded puts the page's names for settings in place of the flags in a message.
export const worded = text => text.replaceAll(/(?<=^|\s)--([a-z-]+)/g, (flag, name) =>
	settingOf(name) ? `“${titleOf(name)}”` : flag);

const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const changedFlags = (before, now) => Object.keys({...before, ...now})
	.filter(name => (before[name] ?? "") !== (now[name] ?? "")).map(name => [name, now[name] ?? ""]);

let queue = Promise.resolve();

// inTurn runs a step after all earlier ones, so that the last change to arrive is the latest.
export function inTurn(step) {
	queue = queue.then(step, step);
	return queue;
}

export const save = () => inTurn(async () => {
	const sent = structuredClone(draft);
	if (!isSame(sent, shared)) {
		const ifChanged = part => isSame(sent[part], shared[part]) ? undefined : sent[part];
		const flags = Object.fromEntries(changedFlags(shared.flags, sent.flags));
		const changes = {flags, buyer: ifChanged("buyer"), scenario: ifChanged("scenario")};
		shared = sent; // what the server refuses is undone by the next refresh
		await call("PUT", "draft", changes);
	}
});

export function setFlag(name, value) {
	if (value) {
		draft.flags[name] = value;
	} else {
		delete draft.flags[name];
	}
}

// refresh takes in the server's state, and reports whether the draft has been changed elsewhere.
export const refresh = () => inTurn(async () => {
	const before = state.folder;
	Object.assign(state, {folder: "", damage: "", version: "", isPlanStale: false}, await call("GET", "state"));
	const changed = changedFlags(shared.flags, state.draft.flags);
	changed.forEach(([name, value]) => setFlag(name, value));
	const isEdited = state.draft.scenario.text !== shared.scenario.text;
	if (isEdited) {
		Object.assign(draft.scenario, state.draft.scenario);
	}
	if (state.draft.buyer !== shared.buyer) {
		draft.buyer = state.draft.buyer;
	}
	shared = structuredClone(state.draft);
	dispatchEvent(new Event("refreshed"));
	return changed.length > 0 || isEdited || (before ?? "") !== state.folder;
});

// upload returns the name that the file has got.
export async function upload(file, signal) {
	// The server refuses it too, but a browser that is still sending does not show the answer.
	if (file.size > setup.maxFileBytes) {
		throw new Error(`${file.name} is larger than ${setup.maxFileBytes / 2 ** 30} GiB; split it`);
	}
	return call("PUT", `files?name=${encodeURIComponent(file.name)}&saved=${file.lastModified}`, file, signal);
}

// start begins a command with the draft as it stands, and tells the page to follow it. A plan leads to the orders, unless
// the page is to stay where it is.
export async function start(command, stays) {
	await save();
	await call("POST", command);
	dispatchEvent(new CustomEvent("jobstarted", {detail: stays}));
}
