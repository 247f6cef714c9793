"""The data sheets of NBSIR 77-1214. They use no wide table, so that they fit a phone."""
