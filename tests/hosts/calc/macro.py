"""A macro for Calc's own Python: runs an entry of the installed menu with scripted dialogs.

A headless Calc would cancel every real one.
"""

import json


class ScriptedDialogs:
    def __init__(self, answers):
        self.answers, self.shown = answers, []

    def say(self, text, kind=""):
        self.shown.append(text)
        return ""

    def ask(self, text):
        self.shown.append(text)
        return self.answers.pop(0)

    confirm = files = folder = ask
    show = say


def press(context, document, name, answers):
    context.ServiceManager.createInstance("org.chemometrics.FunctionsMenu")  # puts its folder on the path
    from chemometrics_calc.calc.inside import component, menu

    dialogs = ScriptedDialogs(json.loads(answers))
    menu.Menu(context, component._link, component._calls, dialogs).press(name, document)
    return json.dumps(dialogs.shown)
