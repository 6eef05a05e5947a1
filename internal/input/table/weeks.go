package table

// ParseWeek reads a year and an ISO week that nothing marks as a week, such as 202414, 2024-14 or 14/2024.
func ParseWeek(cell string) (Date, bool) {
	p, ok := splitDate(cell)
	if len(p.numbers) == 1 && len(p.numbers[0]) == len("202414") {
		p.numbers = []string{p.numbers[0][:yearDigits], p.numbers[0][yearDigits:]}
	}
	if !ok || p.words || len(p.numbers) != 2 {
		return Date{}, false
	}
	return partOfYear(p.numbers, WeekGrain)
}

// ShowWeeks reports whether cells that could begin as months, 202401 to 202412, go on as only weeks do. It
// takes two such weeks in a row, because one may be a slip or a thirteenth accounting period.
func ShowWeeks(cells []string) bool {
	beyond := map[Date]bool{}
	for _, cell := range cells {
		if week, ok := ParseWeek(cell); ok {
			if _, isMonth := ParseDate(cell, "ymd"); !isMonth {
				beyond[week] = true
			}
		}
	}
	for week := range beyond {
		if beyond[Date{week.Day + daysAWeek, WeekGrain}] {
			return true
		}
	}
	return false
}
