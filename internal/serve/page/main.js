// Which view is shown, and the progress of the running command.
import {call, refresh, state} from "./server.js";
import {byId} from "./parts.js";
import {readFiles} from "./files.js";
import {showPlanProblem} from "./form.js";
import {forgetPlan, showPlan} from "./plan.js";
import {showItem} from "./item.js";
import {showRun, showScenario} from "./scenario.js";

const pollMilliseconds = 200; // often enough for a bar to look alive
const scrollOf = {}; // by view, so that the way back from an item leads to its row
let current;

async function showView() {
	const [, name = "files", item] = location.hash.match(/^#(plan|scenario|item(?==))=?(.*)$/) ?? [];
	scrollOf[current] = scrollY;
	current = name;
	for (const view of document.querySelectorAll("main > div")) {
		view.hidden = view.id !== `${name}-view`;
	}
	for (const link of document.querySelectorAll("nav a")) {
		link.ariaCurrent = link.hash === `#${name === "item" ? "plan" : name}` ? "page" : null;
	}
	byId(`${name}-view`).querySelector("h1").focus({preventScroll: true});
	await {plan: showPlan, scenario: showScenario, item: () => showItem(decodeURIComponent(item))}[name]?.();
	scrollTo(0, name === "item" ? 0 : scrollOf[name] ?? 0);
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
	for (const id of ["start-plan", "simulate", "optimize"]) {
		byId(id).disabled = isRunning;
	}
}

async function followJob() {
	byId("failure").hidden = true;
	showPlanProblem(null);
	await refresh();
	while (state.job.isRunning) {
		showProgress();
		await new Promise(resolve => setTimeout(resolve, pollMilliseconds));
		await refresh();
	}
	showProgress();
	const {command, cancelled, problem} = state.job;
	if (cancelled) {
		return;
	}
	const view = command !== "plan" ? "#scenario" : problem ? "#files" : "#plan";
	if (view === "#plan") {
		forgetPlan();
		scrollOf.plan = 0;
	}
	if (location.hash !== view) {
		history.pushState(null, "", view);
	}
	await showView();
	(command === "plan" ? showPlanProblem : showRun)(problem);
}

addEventListener("unhandledrejection", ({reason}) => {
	byId("failure").hidden = false;
	byId("failure").firstChild.textContent = reason.message;
});
byId("failure").lastChild.onclick = () => byId("failure").hidden = true;
byId("cancel").onclick = () => call("POST", "cancel");
addEventListener("hashchange", showView);
addEventListener("jobstarted", followJob);

history.scrollRestoration = "manual";
history.replaceState(null, "", `/${location.hash}`); // the cookie has taken over from the token
showView();
readFiles();
if (state.job.isRunning) {
	followJob();
} else if (state.job.command === "plan") {
	showPlanProblem(state.job.problem);
}
