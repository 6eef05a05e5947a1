package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A usage is what one run of a program took, its plugins included.
type usage struct {
	cpu    float64 // in nanoseconds
	memory float64 // the sum of the processes' peak resident sizes in MB, if the run was watched
	output string
}

func run(command ...string) usage {
	process := exec.Command(command[0], command[1:]...)
	var stdout, stderr bytes.Buffer
	process.Stdout = &stdout
	process.Stderr = &stderr
	if err := process.Run(); err != nil {
		log.Fatalf("%q: %v\n%s", command, err, &stderr)
	}
	return usage{cpu: cpuOf(process), output: stdout.String()}
}

func cpuOf(ended *exec.Cmd) float64 {
	return float64(ended.ProcessState.UserTime() + ended.ProcessState.SystemTime())
}

// A measure returns a time in nanoseconds, or a memory in MB.
type measure func() float64

// reported is the time a day that a baseline prints, which leaves out its start-up.
func reported(command ...string) measure {
	return func() float64 {
		output := run(command...).output
		match := regexp.MustCompile(`ns/day ([\d.]+)`).FindStringSubmatch(output)
		if match == nil {
			log.Fatalf("%q printed no ns/day: %s", command, output)
		}
		value, _ := strconv.ParseFloat(match[1], 64)
		return value
	}
}

func cpuPer(days float64, command ...string) measure {
	return func() float64 { return run(command...).cpu / days }
}

// wall is the time that some commands take side by side.
func wall(commands ...[]string) measure {
	return func() float64 {
		var running sync.WaitGroup
		began := time.Now()
		for _, command := range commands {
			running.Go(func() { run(command...) })
		}
		running.Wait()
		return float64(time.Since(began))
	}
}

// watch runs a command and follows its memory, which is 0 where there is no /proc.
func watch(command ...string) (used usage) {
	peak := regexp.MustCompile(`VmHWM:\s+(\d+)`)
	process := exec.Command(command[0], command[1:]...)
	if err := process.Start(); err != nil {
		log.Fatal(err)
	}
	ended := make(chan error)
	peaks := map[string]float64{}
	go func() { ended <- process.Wait() }()
	for {
		pids := []string{strconv.Itoa(process.Process.Pid)}
		lists, _ := filepath.Glob(fmt.Sprintf("/proc/%s/task/*/children", pids[0]))
		for _, list := range lists {
			children, _ := os.ReadFile(list)
			pids = append(pids, strings.Fields(string(children))...)
		}
		for _, pid := range pids {
			status, _ := os.ReadFile("/proc/" + pid + "/status")
			if match := peak.FindSubmatch(status); match != nil {
				peaks[pid], _ = strconv.ParseFloat(string(match[1]), 64)
			}
		}
		select {
		case err := <-ended:
			if err != nil {
				log.Fatal(err)
			}
			for _, kilobytes := range peaks {
				used.memory += kilobytes / 1000
			}
			used.cpu = cpuOf(process)
			return used
		case <-time.After(10 * time.Millisecond):
		}
	}
}
