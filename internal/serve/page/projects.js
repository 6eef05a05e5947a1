// Saving the work as a project, and opening a recent one.
import {call, refresh, save, setup, state} from "./server.js";
import {button, byId, fill} from "./parts.js";

const nameOf = folder => folder.split(/[\\/]/).at(-1);
let drawn;
let afterSaving;

// saved resolves once the work is in a project, for which it asks if need be.
export function saved() {
	if (state.folder) {
		return Promise.resolve();
	}
	fill("save-problem");
	byId("saving").showModal();
	return new Promise(resolve => afterSaving = resolve);
}

async function open(folder) {
	await call("POST", "open", {folder});
	location.replace("/");
}

function draw() {
	const shown = JSON.stringify([state.folder, state.recent, state.damage]);
	if (shown === drawn) {
		return;
	}
	drawn = shown;
	const others = state.recent.filter(folder => folder !== state.folder);
	fill("project", state.folder ? element("span", {title: state.folder}, nameOf(state.folder)) :
		button("Save", () => saved(), {id: "save"}));
	fill("recent", others.length > 0 && element("section", {}, element("h2", {}, "Recent projects"),
		others.map(folder => element("p", {}, button(nameOf(folder), () => open(folder), {className: "link"}), " ",
			element("span", {className: "note"}, folder)))));
	fill("damage", state.damage && element("p", {className: "problem"}, state.damage));
	document.title = state.folder ? `${nameOf(state.folder)} · Restock` : "Restock";
}

byId("save-form").onsubmit = async event => {
	event.preventDefault();
	try {
		await save();
		await call("POST", "save", {name: byId("project-name").value.trim()});
	} catch ({message}) {
		fill("save-problem", element("p", {className: "problem"}, message));
		return;
	}
	await refresh();
	byId("saving").close();
	afterSaving();
};
byId("not-now").onclick = () => byId("saving").close();
fill("home", setup.home);
addEventListener("refreshed", draw);
draw();
