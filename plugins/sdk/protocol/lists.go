package protocol

// Each converts every element of a list.
func Each[From, To any](list []From, convert func(From) To) []To {
	if len(list) == 0 {
		return nil
	}
	converted := make([]To, len(list))
	for i, element := range list {
		converted[i] = convert(element)
	}
	return converted
}

// EncodeValues returns the message of a list of numbers.
func EncodeValues[List ~[]float64](values List) *Values { return &Values{Values: values} }
