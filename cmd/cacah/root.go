package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"cacah/internal/fault"
)

// root is the cacah command. Each subcommand's file adds itself in its init function.
var root = &cobra.Command{
	Use:   "cacah",
	Short: "Traffic survey video in, capacity study out",
	Long: "cacah counts vehicles and measures queues and speeds in survey video, and analyses capacity by MKJI 1997.\n\n" +
		"Exit status: 0 done; 1 failed; 2 bad usage or input; 3 done, but some footage was unreadable.",
	SilenceUsage:  true,
	SilenceErrors: true,
}

// logger writes to standard error. It is nil until the command line has been accepted.
var logger *zap.Logger

// logFlags holds the flags that every command shares.
var logFlags struct{ json, verbose, quiet bool }

func init() {
	flags := root.PersistentFlags()
	flags.BoolVar(&logFlags.json, "log-json", false, "write logs as JSON lines, with no progress bar")
	flags.BoolVarP(&logFlags.verbose, "verbose", "v", false, "log details")
	flags.BoolVarP(&logFlags.quiet, "quiet", "q", false, "log only warnings and errors, with no progress bar")
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		// Cobra checks required flags only after this hook, and their absence is bad usage too.
		if err := cmd.ValidateRequiredFlags(); err != nil {
			return err
		}
		if err := cmd.ValidateFlagGroups(); err != nil {
			return err
		}
		cmd.SetContext(root.Context()) // Cobra would keep that of an earlier execution, which has ended
		logger = newLogger()
		return nil
	}
}

// execute runs a command line and returns its exit status.
func execute(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first signal asks for a tidy stop; a second one ends the program at once.
	context.AfterFunc(ctx, stop)

	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case logger == nil:
		err = fault.Input("%v\nRun \"%s --help\" for the usage.", err, cmd.CommandPath())
	case ctx.Err() != nil:
		err = fmt.Errorf("%s was interrupted; run the same command again to go on", cmd.Name())
	}
	status := fault.ExitStatus(err)
	if logFlags.json {
		newLogger().Error(err.Error(), zap.Int("exit_status", status))
	} else {
		fmt.Fprintln(os.Stderr, "cacah:", err)
	}
	return status
}

func newLogger() *zap.Logger {
	level := zap.InfoLevel
	if logFlags.quiet {
		level = zap.WarnLevel
	}
	if logFlags.verbose {
		level = zap.DebugLevel
	}
	format := zap.NewProductionEncoderConfig()
	format.EncodeTime = zapcore.RFC3339TimeEncoder
	encoder := zapcore.NewJSONEncoder(format)
	if !logFlags.json {
		format.EncodeTime = zapcore.TimeEncoderOfLayout("15:04:05")
		format.EncodeDuration = zapcore.StringDurationEncoder
		format.ConsoleSeparator = " "
		encoder = zapcore.NewConsoleEncoder(format)
	}
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(os.Stderr), level))
}
