// The orders that have been placed: their documents, and what has become of them.
import {call, draft, save, start, state} from "./server.js";
import {button, byId, fill, note, table} from "./parts.js";

export const documents = number => [["pdf", "PDF"], ["xlsx", "Excel"], ["csv", "CSV"], ["html", "Print"]]
	.map(([format, words]) => element("a", {
		className: "button", href: `orders/${number}.${format}`, target: ["pdf", "html"].includes(format) ? "_blank" : "",
	}, words));

// changeOrder plans again, since the order no longer counts as it did.
export async function changeOrder(number, change) {
	if (change.closed === "cancelled" && !confirm(`Cancel ${number}? Tell the supplier too, if it has been sent.`)) {
		return;
	}
	await call("PUT", "orders", {number, ...change});
	await (state.job.isRunning ? showPlaced() : start("plan", true));
}

function actions({number, standing}, place) {
	const due = element("input", {type: "date", ariaLabel: `The new date of ${number}`, required: true});
	return element("div", {className: "row"},
		["late", "on its way"].includes(standing) && [
			button("Received", () => changeOrder(number, {closed: "received"}), {id: `${place}-receive-${number}`}),
			button("Cancel", () => changeOrder(number, {closed: "cancelled"}), {id: `${place}-cancel-${number}`}),
		],
		standing === "late" &&
			[due, button("Comes then", () => due.reportValidity() && changeOrder(number, {due: due.value}))]);
}

export function orderTable(orders, place) {
	const figure = {className: "number"};
	return table(
		["order", "supplier", "placed", "due", "items", "value", "standing", "document", ""]
			.map(name => element("th", ["items", "value"].includes(name) ? figure : {}, name)),
		orders.map(order => [
			[order.number, order.supplier, order.placed, order.due].map(text => element("td", {}, text)),
			[order.items, order.value].map(text => element("td", figure, text)),
			element("td", {className: order.standing === "late" ? "wrong" : ""}, order.standing),
			element("td", {}, element("div", {className: "row"}, documents(order.number))),
			element("td", {}, actions(order, place)),
		]));
}

export async function showPlaced() {
	const orders = await call("GET", "orders");
	fill("placed", orders.length > 0 ? orderTable(orders, "placed") : note("No order has been placed yet."));
	if (document.activeElement !== byId("buyer")) {
		byId("buyer").value = draft.buyer;
	}
}

byId("buyer").oninput = ({target}) => {
	draft.buyer = target.value;
	return save();
};
