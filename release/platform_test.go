package main

import (
	"strings"
	"testing"
)

func TestChoosingPlatforms(t *testing.T) {
	if chosen, err := choosePlatforms(nil); err != nil || len(chosen) != 6 {
		t.Errorf("got %v, %v", chosen, err)
	}
	_, err := choosePlatforms([]string{"linux/amd64", "macos"})
	if err == nil || !strings.Contains(err.Error(), `"macos"; choose from linux/amd64`) {
		t.Errorf("got %v", err)
	}
}
