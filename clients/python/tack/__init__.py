"""A client for Tack. Start with `Client`."""
from ._client import Client, Model
from ._gym import Environment, model_of, play
from ._http import TackError, TackWarning
from ._session import Session

__all__ = ["Client", "Environment", "Model", "Session", "TackError", "TackWarning", "model_of", "play"]
