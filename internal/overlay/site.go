package overlay

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"

	"gocv.io/x/gocv"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/video"
	"cacah/tracker"
)

// Snapshot is a JPEG of a recording at a time, at the size to which the site's pixels refer.
func Snapshot(reader *video.Reader, time float64, size calibrate.Size) ([]byte, error) {
	frame, err := reader.At(time)
	if err != nil {
		return nil, err
	}
	defer frame.Release()
	picture := gocv.NewMat()
	defer picture.Close()
	gocv.Resize(frame.Picture, &picture, image.Pt(size.Width, size.Height), 0, 0, gocv.InterpolationLinear)
	return encode(picture)
}

// IsPicture tells whether content can be given to MarkSite.
func IsPicture(content []byte) bool {
	_, err := jpeg.DecodeConfig(bytes.NewReader(content))
	return err == nil && bytes.HasSuffix(content, []byte{0xff, 0xd9})
}

// MarkSite draws the result's sample of tracks and its marks on a Snapshot.
func MarkSite(snapshot []byte, result *counter.Result) ([]byte, error) {
	picture, err := gocv.IMDecode(snapshot, gocv.IMReadColor)
	if err != nil {
		return nil, err
	}
	defer picture.Close()
	if picture.Empty() {
		return nil, errors.New("the picture of the site is damaged")
	}
	c := newCanvas(&picture, result.Site.Picture)
	for _, path := range result.Paths {
		c.path(path.Points, classColours[path.Class], 1)
	}
	c.marks(result.Site)
	at := image.Pt(0, picture.Rows())
	for _, class := range tracker.Classes() {
		at.X = c.label(class.String(), at, 13, dark, classColours[class]).Max.X
	}
	return encode(picture)
}

func encode(picture gocv.Mat) ([]byte, error) {
	buffer, err := gocv.IMEncodeWithParams(gocv.JPEGFileExt, picture, []int{gocv.IMWriteJpegQuality, 85})
	if err != nil {
		return nil, err
	}
	defer buffer.Close()
	return bytes.Clone(buffer.GetBytes()), nil
}
