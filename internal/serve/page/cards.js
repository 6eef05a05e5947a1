// A card for each supplier's order of today: its lines to edit, its total, and placing it.
import {call, inTurn, state, worded} from "./server.js";
import {button, byId, fill, itemLink, table} from "./parts.js";
import {changeOrder, documents} from "./placed.js";
import {saved} from "./projects.js";

// So many are drawn at first, which keeps a plan of thousands of lines quick to show.
const firstLines = 100;
const firstCards = 30;
const figure = {className: "number"};
const wide = {className: "wide number"};
let plan; // as it is shown, with its version
let redraw;

export function drawCards(shown, drawAgain) {
	plan = shown;
	redraw = drawAgain;
	const rest = plan.cards.slice(firstCards);
	const more = button(`Show the other ${rest.length} suppliers`, () =>
		more.replaceWith(...rest.map((card, i) => cardOf(card, firstCards + i))));
	fill("cards", plan.cards.slice(0, firstCards).map(cardOf), rest.length > 0 && more);
}

// act sends a change after those before it. If the server refuses it, the cards show how things stand.
const act = (method, path, body) => inTurn(async () => {
	const answer = await call(method, `${path}?version=${plan.version}`, body);
	plan.version = answer?.version ?? plan.version;
	state.version = plan.version;
	return answer;
}).catch(async error => {
	await redraw();
	throw error;
});

function cardOf(card, place) {
	const head = element("div", {className: "head"});
	const sumUp = changed => {
		Object.assign(card, {...changed, lines: card.lines});
		drawHead(head, card, place);
	};
	sumUp(card);
	const rows = lines => lines.map(line => element("tr", {}, cellsOf(line, card, sumUp)));
	const lines = table([
		element("th", {}, "item"), element("th", wide, "free"), element("th", wide, "on order"),
		element("th", {className: "wide"}, "runs out"), element("th", figure, "order"), element("th", figure, "value"),
	], []);
	lines.removeAttribute("tabindex");
	const body = lines.querySelector("tbody");
	body.append(...rows(card.lines.slice(0, firstLines)));
	const more = button(`Show all ${card.lines.length} lines`, () => {
		rows(card.lines.slice(firstLines)).forEach(row => body.append(row));
		body.rows[firstLines].querySelector("a").focus();
		more.remove();
	});
	return element("section", {className: `card ${card.placed && "placed"}`, id: `card-${place}`},
		head, lines, card.lines.length > firstLines && more);
}

// drawHead keeps the button that places the order, which a click may be on its way to while an edit is saved.
function drawHead(head, card, place) {
	const {supplier, ordered, total, facts, filled, doubt, placed} = card;
	const about = [`${ordered} item${ordered === 1 ? "" : "s"}`, ...facts ?? []].join(" · ");
	const summary = element("div", {role: "status"},
		element("h2", {}, supplier || "Items without a supplier", " ", element("span", {className: "total"}, total)),
		element("p", {className: "note"}, filled > 0 && element("meter", {value: filled, ariaLabel: "How full"}), about),
		doubt && element("p", {className: "doubt"}, doubt));
	if (head.firstChild) {
		head.firstChild.replaceWith(summary);
		return;
	}
	const placeOrder = async () => {
		await saved();
		await act("POST", "orders", {supplier});
		await redraw();
		byId(`card-${place}`)?.querySelector(".button")?.focus();
	};
	head.append(summary, element("div", {className: "row"}, placed ?
		[element("b", {}, `Placed as ${placed}`), documents(placed),
			button("Cancel", () => changeOrder(placed, {closed: "cancelled"}), {className: "link"})] :
		button("Place order", placeOrder, {className: "primary", id: `place-${place}`})));
}

function cellsOf(line, card, sumUp) {
	const input = element("input", {
		type: "number", min: 0, step: "any", disabled: Boolean(card.placed), ariaLabel: `Order of ${line.item}`,
	});
	const value = element("td", figure);
	const remarks = element("small");
	const own = element("small", {className: "own"});
	const doubt = element("small", {className: "wrong", role: "status"});
	const show = () => {
		input.value = line.quantity;
		input.className = line.proposed === null ? "" : "changed";
		value.textContent = line.value;
		remarks.textContent = worded(line.remarks);
		doubt.textContent = line.doubt;
		const undo = button("undo", () => change(null).then(() => input.focus()), {className: "link", tabIndex: -1});
		own.replaceChildren(...line.proposed === null ? [] : [`plan: ${line.proposed} `, card.placed ? "" : undo]);
	};
	const change = async quantity => {
		const answer = await act("PUT", "override", {item: line.item, quantity});
		if (!answer.card) {
			return redraw(); // the plan itself does not order it
		}
		Object.assign(line, answer.card.lines[0]);
		show();
		sumUp(answer.card);
	};
	input.onchange = () => input.reportValidity() && change(input.value === "" ? null : input.valueAsNumber);
	input.onfocus = () => input.select();
	input.onkeydown = event => {
		const step = {Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1}[event.key];
		if (step) {
			event.preventDefault();
			const stops = [...input.closest(".card").querySelectorAll("input")];
			input.blur(); // which saves it, even at the end of the card
			(stops[stops.indexOf(input) + step] ?? input).focus();
		} else if (event.key === "Escape") {
			return change(null);
		}
	};
	show();
	return [
		element("td", {className: "what"}, element("a", {href: itemLink(line.item)}, line.item), " ", line.description,
			remarks, doubt),
		element("td", wide, line.free), element("td", wide, line.onOrder),
		element("td", {className: `wide ${line.tooLate && "wrong"}`}, line.runsOut),
		element("td", figure, input, line.pack > 1 && element("small", {}, `packs of ${line.pack}`), own), value,
	];
}
