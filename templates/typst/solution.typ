<% extends "questions.typ" %>
<% block after_part %>
<% for step in answered[label].steps %>
#step[<< step.heading >>][<< step.opening >>][<< step.band >>][<< step.marks >>]
<% if step.lines %>
#worked[
<% for paragraph in step.lines %>
#<% if paragraph.bullet %>point<% else %>para<% endif %>[<< paragraph >>]
<% endfor %>
]
<% endif %>
<% if step.figure %>
#exam-figure(<< step.figure >>)
<% endif %>
<% endfor %>
<% for drawing in answered[label].diagrams %>
#diagram[<< drawing.title >>][<< drawing >>]
<% endfor %>
<% endblock %>
