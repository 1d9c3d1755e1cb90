// Detectstills runs a detector on pictures exactly as cacah runs it on video, for the recipe's validation.
// It reads one path on each line and answers with one line of JSON: a row for each vehicle, with its left, top,
// right and bottom as shares of the picture, its score and its class number.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"

	"gocv.io/x/gocv"

	"cacah/internal/detect"
)

func main() {
	path := flag.String("model", "", "an ONNX file in place of the built-in detector")
	flag.Parse()
	if err := run(*path); err != nil {
		log.Fatal(err)
	}
}

func run(path string) error {
	model, err := detect.Open(detect.Options{Path: path})
	if err != nil {
		return err
	}
	defer model.Close()
	paths, output := bufio.NewScanner(os.Stdin), json.NewEncoder(os.Stdout)
	for paths.Scan() {
		rows, err := detectStill(model, paths.Text())
		if err != nil {
			return fmt.Errorf("%s: %w", paths.Text(), err)
		}
		if err := output.Encode(rows); err != nil {
			return err
		}
	}
	return paths.Err()
}

func detectStill(model *detect.Model, path string) ([][6]float64, error) {
	picture := gocv.IMRead(path, gocv.IMReadColor)
	defer picture.Close()
	if picture.Empty() {
		return nil, errors.New("not a readable picture")
	}
	view, err := model.Plan([]gocv.Mat{picture}, detect.Marks{})
	if err != nil {
		return nil, err
	}
	detector := model.NewDetector()
	defer detector.Close()
	detections, err := detector.Detect(picture, view)
	rows := [][6]float64{}
	width, height := float64(picture.Cols()), float64(picture.Rows())
	for _, d := range detections {
		rows = append(rows, [6]float64{d.Box.Left / width, d.Box.Top / height, d.Box.Right / width, d.Box.Bottom / height, d.Score, float64(d.Class)})
	}
	return rows, err
}
