// Which view is shown, the progress of the running command, and keeping up with other tabs.
import {call, refresh, start, state, worded} from "./server.js";
import {byId} from "./parts.js";
import {cancelReading, readFiles} from "./files.js";
import {showPlanProblem} from "./form.js";
import {showItems, showPlan} from "./plan.js";
import {showPlaced} from "./placed.js";
import {showItem} from "./item.js";
import {showRun, showScenario} from "./scenario.js";
import "./projects.js";

const pollMilliseconds = 200; // often enough for a bar to look alive
const watchMilliseconds = 2000; // for changes from another tab or the terminal
const scrollOf = {}; // by view, so that the way back from an item leads to its row
let current;
let list = "plan"; // the view from which an item was opened
let lastItem;
let isFollowing = false;

function viewNamed() {
	const [, name = "files", item] = location.hash.match(/^#(plan|placed|items|scenario|item(?==))=?(.*)$/) ?? [];
	const draw = {plan: showPlan, placed: showPlaced, items: showItems, scenario: showScenario}[name];
	return {name, draw: name === "item" ? () => showItem(decodeURIComponent(item), list) : draw};
}

async function showView() {
	const {name, draw} = viewNamed();
	const left = current === "item" && lastItem;
	scrollOf[current] = scrollY;
	current = name;
	lastItem = location.hash;
	list = name === "items" || name === "plan" ? name : list;
	for (const view of document.querySelectorAll("main > div")) {
		view.hidden = view.id !== `${name}-view`;
	}
	for (const link of document.querySelectorAll("nav a")) {
		link.ariaCurrent = link.hash === `#${name === "item" ? list : name}` ? "page" : null;
	}
	const view = byId(`${name}-view`);
	if (!view.contains(document.activeElement)) {
		view.querySelector("h1").focus({preventScroll: true});
	}
	await draw?.();
	scrollTo(0, name === "item" ? 0 : scrollOf[name] ?? 0);
	if (left && name !== "item") {
		[...view.querySelectorAll("a")].find(link => link.hash === left)?.focus();
	}
}

function showProgress() {
	const {isRunning, task, done, total} = state.job;
	byId("job").hidden = !isRunning;
	byId("task").textContent = `${task}…`;
	if (total > 0) {
		byId("progress").value = done / total;
	} else {
		byId("progress").removeAttribute("value");
	}
	for (const id of ["start-plan", "plan-now", "plan-again", "simulate", "optimize"]) {
		byId(id).disabled = isRunning;
	}
}

async function followJob(stays) {
	if (isFollowing) {
		return;
	}
	isFollowing = true;
	byId("failure").hidden = true;
	showPlanProblem(null);
	try {
		await refresh();
		while (state.job.isRunning) {
			showProgress();
			await new Promise(resolve => setTimeout(resolve, pollMilliseconds));
			await refresh();
		}
	} finally {
		isFollowing = false;
	}
	showProgress();
	const {command, cancelled, problem} = state.job;
	if (cancelled) {
		return;
	}
	if (stays && !problem) {
		await viewNamed().draw?.();
		return;
	}
	const view = command !== "plan" ? "#scenario" : problem ? "#files" : "#plan";
	scrollOf.plan = 0;
	if (location.hash !== view) {
		history.pushState(null, "", view);
	}
	await showView();
	(command === "plan" ? showPlanProblem : showRun)(problem);
}

// catchUp shows what another tab or the terminal has done.
async function catchUp() {
	if (document.hidden || isFollowing) {
		return;
	}
	const version = state.version;
	const isDraftChanged = await refresh();
	if (isDraftChanged || state.version !== version) {
		await viewNamed().draw?.();
	}
	if (isDraftChanged) {
		readFiles();
	}
	if (state.job.isRunning) {
		await followJob(true);
	}
}

addEventListener("unhandledrejection", ({reason}) => {
	byId("failure").hidden = reason.name === "AbortError";
	byId("failure").firstChild.textContent = worded(reason.message);
});
byId("failure").lastChild.onclick = () => byId("failure").hidden = true;
byId("cancel").onclick = () => call("POST", "cancel");
byId("cancel-reading").onclick = cancelReading;
byId("plan-now").onclick = () => start("plan");
byId("plan-again").onclick = () => start("plan");
addEventListener("hashchange", showView);
addEventListener("jobstarted", ({detail}) => followJob(detail));
addEventListener("focus", catchUp);
(function watch() {
	setTimeout(() => catchUp().catch(() => {}).finally(watch), watchMilliseconds); // the user's next step tells of a failure
})();

history.scrollRestoration = "manual";
// The cookie has taken over from the token.
history.replaceState(null, "", `/${location.hash || (state.hasPlanned ? "#plan" : "")}`);
showView();
readFiles();
if (state.job.isRunning) {
	followJob(true);
} else if (state.job.command === "plan") {
	showPlanProblem(state.job.problem);
}
