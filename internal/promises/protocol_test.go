package promises

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/bufbuild/protocompile"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// compileProtocol reads the .proto itself, so that a change shows before any code has been generated from it.
func compileProtocol(t *testing.T) protoreflect.FileDescriptor {
	t.Helper()
	resolver := &protocompile.SourceResolver{ImportPaths: []string{root + "/plugins/sdk/protocol"}}
	files, err := (&protocompile.Compiler{Resolver: resolver}).Compile(t.Context(), "restock.proto")
	check(t, err)
	return files[0]
}

func TestTheProtocol(t *testing.T) {
	checkKept(t, "protocol.txt", protocolSurface(compileProtocol(t)))
}

func TestWhatIsGeneratedFromTheProtocolIsCurrent(t *testing.T) {
	encoded, err := os.ReadFile(root + "/examples/python/restock.binpb")
	check(t, err)
	var set descriptorpb.FileDescriptorSet
	check(t, proto.Unmarshal(encoded, &set))
	forPython, err := protodesc.NewFile(set.File[0], nil)
	check(t, err)

	source := protocolSurface(compileProtocol(t))
	for name, file := range map[string]protoreflect.FileDescriptor{
		"restock.pb.go": protocol.File_restock_proto,
		"restock.binpb": forPython,
	} {
		generated := protocolSurface(file)
		if lines := slices.Concat(source.missingFrom(generated), generated.missingFrom(source)); len(lines) > 0 {
			t.Errorf("%s differs from restock.proto in %q; run make generate", name, lines)
		}
	}
}

func protocolSurface(file protoreflect.FileDescriptor) surface {
	s := surface{}
	for i := range file.Services().Len() {
		calls := file.Services().Get(i).Methods()
		for j := range calls.Len() {
			call := calls.Get(j)
			s.add("rpc", string(call.FullName()),
				"takes", payload(call.Input(), call.IsStreamingClient()),
				"returns", payload(call.Output(), call.IsStreamingServer()))
		}
	}
	s.addTypes(file.Messages(), file.Enums())
	return s
}

func payload(message protoreflect.MessageDescriptor, streamed bool) string {
	if streamed {
		return "stream " + string(message.FullName())
	}
	return string(message.FullName())
}

func (s surface) addTypes(messages protoreflect.MessageDescriptors, enums protoreflect.EnumDescriptors) {
	for i := range enums.Len() {
		values := enums.Get(i).Values()
		for j := range values.Len() {
			s.add("enum", string(values.Get(j).FullName()), "=", fmt.Sprint(values.Get(j).Number()))
		}
	}
	for i := range messages.Len() {
		message := messages.Get(i)
		s.add("message", string(message.FullName()))
		for j := range message.Fields().Len() {
			field := message.Fields().Get(j)
			s.add("field", string(field.FullName()), "=", fmt.Sprint(field.Number()), fieldType(field))
		}
		s.addTypes(message.Messages(), message.Enums())
	}
}

func fieldType(field protoreflect.FieldDescriptor) string {
	name := field.Kind().String()
	if field.Message() != nil {
		name = string(field.Message().FullName())
	} else if field.Enum() != nil {
		name = string(field.Enum().FullName())
	}
	switch {
	case field.Cardinality() == protoreflect.Repeated:
		return "repeated " + name
	case field.HasOptionalKeyword():
		return "optional " + name
	case field.ContainingOneof() != nil:
		return name + " in oneof " + string(field.ContainingOneof().Name())
	}
	return name
}
