"""Sites through time: finding a row's site, changing it from a month on, and merging two of them."""
