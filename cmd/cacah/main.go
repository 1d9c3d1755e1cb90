// Command cacah turns traffic survey video into counts, queues, speeds and capacity studies.
package main

import "os"

func main() { os.Exit(execute(os.Args[1:])) }
