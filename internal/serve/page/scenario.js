// The scenario: its editor, the choice of components, and its report.
import {call, draft, refresh, save, setup, start, state, upload} from "./server.js";
import {button, byId, field, fileButton, fill, saveAs, select} from "./parts.js";

const pauseMilliseconds = 300; // a pause in typing, after which the text is checked
const scenario = draft.scenario;
const editor = byId("text");
let checkTimer;

export async function showScenario() {
	if (editor.value !== scenario.text) {
		editor.value = scenario.text;
	}
	drawComponents();
	fill("histories", state.uploads.length ?
		`A history may name these files: ${state.uploads.join(", ")}.` :
		"A history may name a file that you add here.");
	if (state.hasReport && byId("report").hidden) {
		loadReport();
	}
	await check();
}

async function check() {
	const text = scenario.text;
	await save();
	const problem = await call("POST", "check");
	if (text === scenario.text) {
		showProblem(problem);
	}
}

function numberLines(wrongLine) {
	fill("line-numbers", editor.value.split("\n").map((_, i) =>
		element("div", {className: i + 1 === wrongLine ? "wrong" : ""}, i + 1)));
	byId("line-numbers").scrollTop = editor.scrollTop;
}

function showProblem(problem) {
	numberLines(problem?.line);
	fill("scenario-problem", problem && element("div", {className: "problem"}, element("p", {}, problem.text),
		problem.line > 0 && button(`Go to line ${problem.line}`, () => goTo(problem.line), {className: "link"})));
}

function goTo(line) {
	const lines = editor.value.split("\n").slice(0, line);
	const end = lines.join("\n").length;
	editor.focus();
	editor.setSelectionRange(end - lines.at(-1).length, end);
	editor.scrollTop = editor.scrollHeight * line / byId("line-numbers").children.length - editor.clientHeight / 2;
}

// showRun shows how a run has ended.
export function showRun(problem) {
	showProblem(problem);
	if (problem) {
		byId("scenario-problem").scrollIntoView({block: "nearest"});
	} else {
		loadReport().then(() => byId("report").scrollIntoView());
	}
}

function loadReport() {
	const frame = byId("report");
	frame.hidden = false;
	frame.contentWindow.location.replace("report.html"); // unlike src, this adds no step to the browser's history
	return new Promise(resolve => frame.onload = () => resolve(fitReport()));
}

function fitReport() {
	const frame = byId("report");
	frame.height = frame.contentDocument.documentElement.offsetHeight + frame.offsetHeight - frame.clientHeight;
}

function componentField(kind, title, more = []) {
	const installed = setup.components.filter(component => component.kind === kind);
	const chosen = installed.find(({name}) => name === scenario[kind]);
	const onchange = ({target}) => {
		scenario[kind] = target.value;
		if (kind === "policy") {
			scenario.params = {};
		}
		drawComponents();
		return save();
	};
	const choices = [["", "as in the scenario"], ...installed.map(({name}) => name), ...more];
	return [
		field(title, select(choices, scenario[kind], {id: `scenario-${kind}`, onchange}), chosen?.summary),
		kind === "policy" && chosen?.parameters?.map(parameterField),
	];
}

function parameterField({name, meaning, default: placeholder = ""}) {
	const oninput = ({target}) => {
		scenario.params = {...scenario.params, [name]: target.value ? target.valueAsNumber : undefined};
		return save();
	};
	const value = scenario.params?.[name] ?? "";
	const input = element("input", {id: `param-${name}`, type: "number", step: "any", value, placeholder, oninput});
	return element("label", {className: "field amount", title: meaning}, input, `${name}, to simulate`);
}

function drawComponents() {
	fill("components", componentField("policy", "Policy"), componentField("optimizer", "Optimizer"),
		componentField("selector", "Selector", ["none"]));
}

editor.value = scenario.text;
editor.oninput = () => {
	scenario.text = editor.value;
	numberLines();
	clearTimeout(checkTimer);
	checkTimer = setTimeout(check, pauseMilliseconds);
	return save();
};
editor.onscroll = () => byId("line-numbers").scrollTop = editor.scrollTop;
for (const command of ["simulate", "optimize"]) {
	byId(command).onclick = () => {
		clearTimeout(checkTimer);
		return start(command);
	};
}
fill("add-history", fileButton("history", "+ A history", file => upload(file).then(refresh).then(showScenario)));
fill("scenario-files",
	fileButton("open-scenario", "Open a file", async file => {
		editor.value = await file.text();
		await editor.oninput();
	}),
	button("Save as a file", () => saveAs("scenario.yaml", new Blob([editor.value])), {id: "save-scenario"}));
addEventListener("resize", () => byId("report").clientWidth > 0 && fitReport());
