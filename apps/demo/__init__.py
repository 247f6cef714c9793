"""The sample laboratory of `volcal serve --demo`. All its people and customers are fictitious."""
