// The requests to the server, which keeps all state.

// call sends a file as it is and any other body as JSON. It throws the server's own words.
export async function call(method, path, body) {
	const request = {method, body: body instanceof Blob ? body : JSON.stringify(body)};
	const response = await fetch(`api/${path}`, request).catch(() => {
		throw new Error("Restock does not answer. Is `restock serve` still running?");
	});
	if (!response.ok) {
		throw new Error(await response.text());
	}
	return response.json();
}

export const setup = await call("GET", "setup");
export const state = await call("GET", "state");
// The draft is what the user has typed and chosen. Once the page has loaded, its copy is the one that counts.
export const draft = state.draft;

export const settingOf = name => setup.settings.find(setting => setting.name === name);
export const titleOf = name => settingOf(name).title || name[0].toUpperCase() + name.slice(1).replaceAll("-", " ");

let saving = Promise.resolve();

// save sends the draft, after any earlier one, so that the last to arrive is the latest.
export function save() {
	const send = () => call("PUT", "draft", draft);
	saving = saving.then(send, send);
	return saving;
}

export function setFlag(name, value) {
	if (value) {
		draft.flags[name] = value;
	} else {
		delete draft.flags[name];
	}
}

export async function refresh() {
	Object.assign(state, await call("GET", "state"));
}

export async function upload(file) {
	// The server refuses it too, but a browser that is still sending does not show the answer.
	if (file.size > setup.maxFileBytes) {
		throw new Error(`${file.name} is larger than ${setup.maxFileBytes / 2 ** 30} GiB; split it`);
	}
	await call("PUT", `files?name=${encodeURIComponent(file.name)}`, file);
	await refresh();
}

// start begins a command with the draft as it stands, and tells the page to follow it.
export async function start(command) {
	await save();
	await call("POST", command);
	dispatchEvent(new Event("jobstarted"));
}
