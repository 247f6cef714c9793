import io

from PIL import Image


def png(size=(120, 60), colour="steelblue"):
    picture = io.BytesIO()
    Image.new("RGB", size, colour).save(picture, "PNG")
    return picture.getvalue()
